import { formatIp, formatMac } from '@/lib/common/addresses';
import { formatRate } from '@/lib/common/rates';
import { LOCAL_PORT } from '@/lib/devices/config';
import { renderRule } from '@/lib/devices/render/openflow';
import { printName } from '@/lib/policy/names';
import { POLICY_FIELDS } from '@/lib/policy/vocabulary';
import { deviceNamed } from '../simulator/network';
import type { Packet, Trace } from '../simulator/trace';
import type { Traceable } from '.';
import { bridgeSteps } from './bridge-steps';
import { functionStep, senderSteps } from './linux-steps';
import type { HopReport, PacketReport, StepReport } from './report';

export function reportPacket({ vlans, payload, ...headers }: Packet): PacketReport {
  const values: Record<string, number | undefined> = {
    ...headers,
    vlan_id: vlans?.[0]?.id,
    vlan_pcp: vlans?.[0]?.pcp,
  };
  const report: PacketReport = {};
  for (const field of POLICY_FIELDS) {
    const value = values[field.replace('.', '_')];
    if (value === undefined) continue;
    if (field === 'eth.src' || field === 'eth.dst') report[field] = formatMac(value);
    else report[field] = field === 'ip.src' || field === 'ip.dst' ? formatIp(value) : value;
  }
  return payload === undefined ? report : { ...report, payload };
}

function changesBetween(before: Packet, after: Packet): HopReport['changes'] {
  const [from, to] = [before, after].map((packet) => reportPacket({ ...packet, vlans: [] }));
  return Object.keys(to)
    .filter((field) => field in from && from[field] !== to[field])
    .map((field) => ({ field, from: from[field], to: to[field] }));
}

const tagsOf = ({ vlans = [] }: Packet): number[] => vlans.map(({ id }) => id);

/** Where a hop's packet goes once the node has decided. */
function lastSteps({ outcome, hops }: Trace, index: number): StepReport[] {
  const { out, left, function: applied } = hops[index];
  const isLast = index === hops.length - 1;
  if (applied) return [functionStep(applied, left!)];
  if (isLast && outcome === 'delivered') return [{ part: 'host', effect: 'Receives it' }];
  if (!out) return [];
  const [part, peer] = [`port ${out.port}`, printName(out.peer)];
  return [
    isLast
      ? { part, effect: `Loses it: the link to ${peer} is down`, drops: true }
      : { part, effect: `Sends it to ${peer}` },
  ];
}

/** `sent` is the packet before the sender's filters. */
export function reportHop(
  { network, statements }: Traceable,
  trace: Trace,
  index: number,
  sent: Packet,
): HopReport {
  const hop = trace.hops[index];
  const { node, inPort, rules, out, left } = hop;
  const { host, bridge } = deviceNamed(network, node);
  const filter = index === 0 ? trace.filter : undefined;
  const shaper = host?.shapers.find(({ id }) => id === filter?.shaper);
  const meter = bridge?.meters.find(({ id }) => rules.some((rule) => rule.meter === id));
  const queues = bridge?.ports.find(({ port }) => port === out?.port)?.queues;
  const queue = queues?.find(({ id }) => id === out?.queue);
  const arrived = index === 0 ? sent : hop.arrived;
  const passedOn = trace.hops[index + 1]?.arrived ?? left;
  const isFilteredOut = trace.outcome === 'host-drop';
  const nameOf = (statement: number): string => printName(statements[statement]?.name ?? '');
  const queueStep = queue && {
    part: `queue ${queue.id}`,
    effect: `Guarantees ${nameOf(queue.statement)} ${formatRate(queue.minBps)} on this port`,
  };
  return {
    node,
    mark: filter?.mark === undefined ? undefined : formatMac(filter.mark),
    shaper: shaper && { minBps: shaper.minBps, maxBps: shaper.maxBps },
    rules: rules.map(renderRule),
    meter: meter && { id: meter.id, rateBps: meter.rateBps },
    function: hop.function?.name,
    out: out && { port: out.port, link: out.link, to: out.peer },
    queue: queue && { id: queue.id, minBps: queue.minBps },
    inPort: inPort === LOCAL_PORT ? undefined : inPort,
    tags: { in: tagsOf(arrived), out: left && tagsOf(left) },
    changes: passedOn ? changesBetween(arrived, passedOn) : [],
    steps: [
      ...(filter ? senderSteps(host!, filter, sent) : []),
      ...(bridge && !isFilteredOut ? bridgeSteps(bridge, hop, nameOf) : []),
      ...(queueStep ? [queueStep] : []),
      ...lastSteps(trace, index),
    ],
  };
}
