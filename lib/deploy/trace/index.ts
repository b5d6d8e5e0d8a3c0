import { formatIp, formatMac } from '@/lib/common/addresses';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { LOCAL_PORT, type DeviceConfigs, type HostCase } from '@/lib/devices/config';
import { renderRule } from '@/lib/devices/render/openflow';
import type { RouteReport, StatementReport } from '@/lib/pipeline/report';
import { printName } from '@/lib/policy/names';
import { didYouMean, nearest, Reporter } from '@/lib/policy/reporter';
import { POLICY_FIELDS } from '@/lib/policy/vocabulary';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { deviceNamed } from '../simulator/network';
import {
  prepareNetwork,
  tracePacket,
  type Hop,
  type Network,
  type Packet,
} from '../simulator/trace';
import { pickPacket } from './pick-packet';
import { reasonOf, type Probe } from './reason';

export interface TraceQuery {
  from: string;
  to: string;
  /** A predicate in the policy's language. */
  packet?: string;
}

/** What is wrong with one part of a query. */
export interface QueryFault {
  part: keyof TraceQuery;
  diagnostic: Diagnostic;
}

/** By the policy's names of fields, with addresses as text, and `payload` if there is one. */
export type PacketReport = Record<string, number | string>;

/** One pass through a node. */
export interface HopReport {
  node: string;
  /** The sender wrote this over the destination MAC address, to say what the payload decided. */
  mark?: string;
  shaper?: { minBps: number; maxBps?: number };
  /** The rule that matched in each table, as its line in the node's `.flows` file. */
  rules: string[];
  meter?: { id: number; rateBps: number };
  /** The packet was handed to this function, and the next hop is its return. */
  function?: string;
  /** `link` is an index into the topology's links. */
  out?: { port: number; link: number; to: string };
  queue?: { id: number; minBps: number };
}

/** The output of `merlin trace --json`. */
export interface TraceReport extends Pick<RouteReport, 'path' | 'functions'> {
  delivered: boolean;
  statement: string | null;
  /** Null when the packet is delivered. */
  reason: string | null;
  packet: PacketReport;
  received: PacketReport | null;
  hops: HopReport[];
}

function findHost({ nodes }: Topology, name: string): TopologyNode | string {
  const node = nodes.find((candidate) => candidate.name === name);
  if (node?.kind === 'host') return node;
  if (node) return `${printName(name)} is a ${node.kind}; name a host`;
  const hosts = nodes.filter(({ kind }) => kind === 'host');
  const guess =
    hosts.find(({ ip, mac, label }) => [ip, mac, label].includes(name))?.name ??
    nearest(
      name,
      hosts.map((host) => host.name),
    );
  const hint = didYouMean(guess && printName(guess), '; merlin topology show lists them');
  return `there is no host called ${printName(name)}${hint}`;
}

/** Needs no policy, so that a wrong query is refused before anything is compiled. */
export function probeOf(topology: Topology, query: TraceQuery): Probe | QueryFault {
  const [src, dst] = [query.from, query.to].map((name) => findHost(topology, name));
  if (typeof src === 'string')
    return { part: 'from', diagnostic: { severity: 'error', message: src } };
  if (typeof dst === 'string')
    return { part: 'to', diagnostic: { severity: 'error', message: dst } };
  const reporter = new Reporter(query.packet ?? 'true');
  const packet = pickPacket(reporter, topology, src, dst);
  if (packet) return { src, dst, packet };
  const [diagnostic] = reporter.diagnostics;
  const message = diagnostic.message.replace('the policy ends', 'the predicate ends');
  return { part: 'packet', diagnostic: { ...diagnostic, message } };
}

function reportPacket({ vlans, payload, ...headers }: Packet): PacketReport {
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

function reportHop(network: Network, hop: Hop, filter: HostCase | undefined): HopReport {
  const { node, inPort, rules, out } = hop;
  const { host, bridge } = deviceNamed(network, node);
  const applied = inPort === LOCAL_PORT ? filter : undefined;
  const shaper = host?.shapers.find(({ id }) => id === applied?.shaper);
  const meter = bridge?.meters.find(({ id }) => rules.some((rule) => rule.meter === id));
  const queues = bridge?.ports.find(({ port }) => port === out?.port)?.queues;
  const queue = queues?.find(({ id }) => id === out?.queue);
  return {
    node,
    mark: applied?.mark === undefined ? undefined : formatMac(applied.mark),
    shaper: shaper && { minBps: shaper.minBps, maxBps: shaper.maxBps },
    rules: rules.map(renderRule),
    meter: meter && { id: meter.id, rateBps: meter.rateBps },
    function: hop.function?.name,
    out: out && { port: out.port, link: out.link, to: out.peer },
    queue: queue && { id: queue.id, minBps: queue.minBps },
  };
}

/** Follows the probe through the configs. `statements` only put the reason for a drop into words. */
export function reportTrace(
  topology: Topology,
  configs: DeviceConfigs,
  statements: StatementReport[],
  probe: Probe,
): TraceReport {
  const network = prepareNetwork(topology, configs);
  const trace = tracePacket(network, probe.src.name, probe.packet);
  const counted = [trace.filter, ...trace.hops.flatMap(({ rules }) => rules)].find(
    (step) => step?.counts,
  )?.counts;
  // A bridge may count a packet to its own sender before it drops it, but no statement covers that.
  const statement = counted && probe.src !== probe.dst ? statements[counted.statement] : undefined;
  const delivered =
    trace.outcome === 'delivered' && trace.at === probe.dst.name && probe.src !== probe.dst;
  const nodes = trace.hops.map(({ node }) => node);
  return {
    delivered,
    statement: statement?.name ?? null,
    path: nodes.filter((node, index) => node !== nodes[index - 1]),
    functions: trace.functions,
    reason: delivered ? null : reasonOf(probe, trace, statement),
    packet: reportPacket(probe.packet),
    received: delivered ? reportPacket(trace.packet) : null,
    hops: trace.hops.map((hop) => reportHop(network, hop, trace.filter)),
  };
}
