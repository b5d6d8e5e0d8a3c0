import { LOCAL_PORT, type BridgeConfig, type FlowRule } from '@/lib/devices/config';
import { renderRule, type LoadAction, type OvsRule } from '@/lib/devices/render/openflow';
import type { NodeKind } from '@/lib/topology/model';
import { LabError } from './error';
import { ENDS, type End } from './names';

/*
 * Every port of a node's bridge is a patch port to the wiring bridge, which has one tap for each
 * link. It puts each frame in an envelope (NSH in Ethernet) and writes it to the tap; the kernel
 * shapes it and hands it back; the bridge opens the envelope and passes the frame to the far end.
 * The envelope's destination address names the HTB class. Its source address names the statement,
 * if the frame is to be counted as delivered. Rules pass both on in `pkt_mark`.
 */

/** An Ethernet header, and an NSH header with no metadata. */
export const ENVELOPE_BYTES = 14 + 8;

const QUEUE_BITS = 14;
export const MAX_QUEUE = 2 ** QUEUE_BITS - 1;
const MAX_STATEMENTS = 2 ** (32 - QUEUE_BITS) - 1;
const [COUNT_TABLE, OUTPUT_TABLE] = [1, 2];

/** The minor number of the HTB class that is a queue of one direction. */
export function classOf(from: End, queue: number): number {
  return (from === 'a' ? 0x8000 : 0xc000) + queue;
}

/** The wiring bridge's OpenFlow port numbers for one link. */
export function wiringPorts(link: number): Record<End | 'tap', number> {
  return { a: 3 * link + 1, b: 3 * link + 2, tap: 3 * link + 3 };
}

export function checkFitsEnvelope({ rules, ports }: BridgeConfig): void {
  if (
    rules.some(({ counts }) => counts && counts.statement >= MAX_STATEMENTS) ||
    ports.some(({ queues }) => queues.some(({ id }) => id > MAX_QUEUE))
  ) {
    throw new LabError(
      `The lab takes up to ${MAX_STATEMENTS} statements, and ${MAX_QUEUE} queues on a port. Use the simulator for this policy.`,
    );
  }
}

/**
 * The lab's copy of a rule. The userspace datapath ignores `set_queue`, so the queue goes in the
 * mark. And the last link may yet drop a frame, so it is counted as delivered beyond that link.
 */
export function labRuleOf(rule: FlowRule, kind: NodeKind): OvsRule {
  // A host that leaves the output to a later table is taken to be the receiver.
  const outputs = rule.actions.filter((step) => step.type === 'output');
  const arrived = kind === 'host' && outputs.every(({ port }) => port === LOCAL_PORT);
  const deferred = rule.counts?.as === 'delivered' && !arrived ? rule.counts : undefined;
  const mark = (offset: number, bits: number, value: number): LoadAction => ({
    type: 'load',
    field: 'pkt_mark',
    offset,
    bits,
    value,
  });
  const actions = rule.actions.map((step) =>
    step.type === 'setQueue' ? mark(0, QUEUE_BITS, step.queue) : step,
  );
  if (!deferred) return { ...rule, actions };
  const statement = mark(QUEUE_BITS, 32 - QUEUE_BITS, deferred.statement + 1);
  return { ...rule, counts: undefined, actions: [statement, ...actions] };
}

function directionRules(link: number, from: End): string[] {
  const ports = wiringPorts(link);
  const id = ports[from];
  const seal = [
    'encap(nsh(md_type=2))',
    'encap(ethernet)',
    `load:${0x10000 + classOf(from, 0)}->eth_dst[]`,
    `move:pkt_mark[0..${QUEUE_BITS - 1}]->eth_dst[0..${QUEUE_BITS - 1}]`,
    `move:pkt_mark[${QUEUE_BITS}..31]->eth_src[0..${31 - QUEUE_BITS}]`,
    `output:${ports.tap}`,
  ];
  const open = [
    `move:eth_src[0..${31 - QUEUE_BITS}]->metadata[0..${31 - QUEUE_BITS}]`,
    `load:${id}->reg0[]`,
    'decap()',
    'decap()',
    `goto_table:${COUNT_TABLE}`,
  ];
  const direction = `00:00:00:00:${from === 'a' ? '80' : 'c0'}:00/00:00:00:00:c0:00`;
  return [
    `in_port=${ports[from]},actions=${seal.join(',')}`,
    `in_port=${ports.tap},eth_type=0x894f,eth_dst=${direction},actions=${open.join(',')}`,
    `table=${OUTPUT_TABLE},reg0=${id},actions=output:${ports[from === 'a' ? 'b' : 'a']}`,
  ];
}

const PASS = { table: COUNT_TABLE, actions: [], gotoTable: OUTPUT_TABLE };

export function deliveryRule(statement: number): string {
  const counts = { statement, as: 'delivered' } as const;
  return renderRule({ ...PASS, priority: 1, match: { metadata: statement + 1 }, counts });
}

export function wiringRules(linkCount: number): string[] {
  const lines = [renderRule({ ...PASS, priority: 0, match: {} })];
  for (let link = 0; link < linkCount; link++) {
    for (const from of ENDS) lines.push(...directionRules(link, from));
  }
  return lines;
}
