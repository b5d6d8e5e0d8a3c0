import {
  IN_PORT,
  type Action,
  type FlowRule,
  type HeaderField,
  type Match,
} from '@/lib/devices/config';
import type { Device } from './network';
import { fieldOf, headersMatch, withField, type Packet } from './packet';

/** Bounds a loop that pushes a tag on every round. */
const MAX_VLAN_TAGS = 8;

const ETH_VLAN = 0x8100;

export type BridgeDrop =
  /** No rule of a table matched. */
  | 'no-rule'
  /** The rules that matched had no output. */
  | 'drop-rule'
  /** The output named the arrival port by its number. */
  | 'arrival-port'
  /** A switch would refuse the last rule: it edits a missing header, names a missing meter or goes back. */
  | 'invalid-rule';

export interface Output {
  port: number;
  queue: number;
  packet: Packet;
}

export interface BridgeResult {
  rules: FlowRule[];
  ambiguous: boolean;
  outputs: Output[];
  /** Why there is no output, when there is none. */
  drop: BridgeDrop;
}

function matches(match: Match, packet: Packet, inPort: number, metadata: number): boolean {
  if ((match.in_port ?? inPort) !== inPort) return false;
  if ((match.metadata ?? metadata) !== metadata) return false;
  return headersMatch(packet, match);
}

/** Every match of the highest priority that has one. */
function lookUp(table: FlowRule[], packet: Packet, inPort: number, metadata: number): FlowRule[] {
  const found: FlowRule[] = [];
  for (const rule of table) {
    if (found.length > 0 && rule.priority < found[0].priority) break;
    if (matches(rule.match, packet, inPort, metadata)) found.push(rule);
  }
  return found;
}

function writeBits(
  packet: Packet,
  field: HeaderField,
  value: bigint,
  mask: bigint,
): Packet | undefined {
  const old = fieldOf(packet, field);
  if (old === undefined) return undefined;
  return withField(packet, field, Number((BigInt(old) & ~mask) | (value & mask)));
}

function edit(
  packet: Packet,
  action: Exclude<Action, { type: 'setQueue' | 'output' }>,
): Packet | undefined {
  const vlans = packet.vlans ?? [];
  switch (action.type) {
    case 'pushVlan':
      return { ...packet, vlans: [vlans[0] ?? { id: 0, pcp: 0 }, ...vlans] };
    case 'popVlan':
      return vlans.length > 0 ? { ...packet, vlans: vlans.slice(1) } : undefined;
    case 'setField':
      return writeBits(packet, action.field, BigInt(action.value), BigInt(action.mask ?? -1));
    case 'copyField': {
      const source = fieldOf(packet, action.from);
      if (source === undefined) return undefined;
      const mask = (1n << BigInt(action.bits)) - 1n;
      return writeBits(packet, action.to, BigInt(source) >> BigInt(action.offset), mask);
    }
  }
}

function isInstallable({ meter, table, gotoTable }: FlowRule, { bridge }: Device): boolean {
  const hasMeter = meter === undefined || bridge?.meters.some(({ id }) => id === meter) === true;
  return hasMeter && (gotoTable === undefined || gotoTable > table);
}

function runTables(device: Device, arrived: Packet, inPort: number): BridgeResult {
  const result: BridgeResult = { rules: [], ambiguous: false, outputs: [], drop: 'drop-rule' };
  const invalid = (): BridgeResult => ({ ...result, outputs: [], drop: 'invalid-rule' });
  let packet = arrived;
  let metadata = 0;
  let queue = 0;
  let table: number | undefined = 0;
  while (table !== undefined) {
    const found = lookUp(device.tables.get(table) ?? [], packet, inPort, metadata);
    // Of two rules with the same match, the later replaces the earlier.
    const rule = found.at(-1);
    if (!rule) return { ...result, drop: 'no-rule' };
    result.rules.push(rule);
    result.ambiguous ||= found.length > 1;
    if (!isInstallable(rule, device)) return invalid();
    for (const action of rule.actions) {
      if (action.type === 'setQueue') {
        queue = action.queue;
      } else if (action.type !== 'output') {
        const edited = edit(packet, action);
        if (!edited) return invalid();
        packet = edited;
      } else if (action.port === inPort) {
        result.drop = 'arrival-port';
      } else {
        result.outputs.push({
          port: action.port === IN_PORT ? inPort : action.port,
          queue,
          packet,
        });
      }
    }
    metadata = rule.writeMetadata ?? metadata;
    table = rule.gotoTable;
  }
  return result;
}

/**
 * The OpenFlow 1.3 pipeline of one bridge, for one packet. Like Open vSwitch, it parses a frame once,
 * as it arrives, and stops at a second tag: popping the first does not show what is below.
 */
export function runBridge(device: Device, arrived: Packet, inPort: number): BridgeResult {
  const { eth_src, eth_dst, vlans = [] } = arrived;
  if (vlans.length < 2) return runTables(device, arrived, inPort);
  if (vlans.length > MAX_VLAN_TAGS) {
    return { rules: [], ambiguous: false, outputs: [], drop: 'invalid-rule' };
  }
  const [outer, ...unread] = vlans;
  const result = runTables(
    device,
    { eth_src, eth_dst, eth_type: ETH_VLAN, vlans: [outer] },
    inPort,
  );
  const outputs = result.outputs.map(({ packet, ...output }) => ({
    ...output,
    packet: {
      ...arrived,
      ...packet,
      eth_type: arrived.eth_type,
      vlans: [...(packet.vlans ?? []), ...unread],
    },
  }));
  return { ...result, outputs };
}
