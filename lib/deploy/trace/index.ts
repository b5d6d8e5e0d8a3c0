import type { DeviceConfigs } from '@/lib/devices/config';
import type { StatementReport } from '@/lib/pipeline/report';
import { printName } from '@/lib/policy/names';
import { didYouMean, nearest, Reporter } from '@/lib/policy/reporter';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { prepareNetwork, tracePacket, type Network, type Trace } from '../simulator/trace';
import { reportHop, reportPacket } from './hops';
import { firstFault } from './packet-form';
import { pickPacket } from './pick-packet';
import { reasonOf, type Probe } from './reason';
import type { QueryFault, TraceQuery, TraceReport } from './report';

function findHost({ nodes }: Topology, name: string, advice: string): TopologyNode | string {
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
  const hint = didYouMean(guess && printName(guess), advice);
  return `there is no host called ${printName(name)}${hint}`;
}

/**
 * Needs no policy, so that a wrong query is refused before anything is compiled. `advice` ends the
 * message about an unknown host that is like no other.
 */
export function probeOf(topology: Topology, query: TraceQuery, advice = ''): Probe | QueryFault {
  const [src, dst] = [query.from, query.to].map((name) => findHost(topology, name, advice));
  if (typeof src === 'string')
    return { part: 'from', diagnostic: { severity: 'error', message: src } };
  if (typeof dst === 'string')
    return { part: 'to', diagnostic: { severity: 'error', message: dst } };
  const reporter = new Reporter(query.packet ?? 'true');
  const packet = pickPacket(reporter, topology, src, dst);
  return packet ? { src, dst, packet } : { part: 'packet', diagnostic: firstFault(reporter) };
}

export interface Traceable {
  network: Network;
  /** By their numbers in the configs, which a deployment does not keep in the policy's order. */
  statements: (StatementReport | undefined)[];
}

/** `statements` only put what the configs do into words. */
export function prepareTraces(
  topology: Topology,
  configs: DeviceConfigs,
  statements: StatementReport[],
): Traceable {
  const byName = new Map(statements.map((statement) => [statement.name, statement]));
  return {
    network: prepareNetwork(topology, configs),
    statements: configs.statements.map((name) => byName.get(name)),
  };
}

export interface Outage {
  /** Indexes into the topology's links. */
  down: number[];
  /** The probe's statement, if the configs were planned around a failure that cut some classes off. */
  intended?: StatementReport;
}

/** The part of a trace up to the hop whose link is down. */
function endAt(trace: Trace, last: number): Trace {
  const hops = trace.hops.slice(0, last + 1);
  const functions = trace.functions.slice(0, hops.filter((hop) => hop.function).length);
  return { ...trace, outcome: 'no-port', at: hops[last].node, hops, functions };
}

/** Follows the probe through the configs. */
export function reportTrace(
  traceable: Traceable,
  probe: Probe,
  { down, intended }: Outage = { down: [] },
): TraceReport {
  const whole = tracePacket(traceable.network, probe.src.name, probe.packet);
  const broken = whole.hops.findIndex(({ out }) => out && down.includes(out.link));
  const trace = broken < 0 ? whole : endAt(whole, broken);
  const counted = [whole.filter, ...whole.hops.flatMap(({ rules }) => rules)].find(
    (step) => step?.counts,
  )?.counts;
  // A bridge may count a packet to its own sender before it drops it, but no statement covers that.
  const isToSelf = probe.src === probe.dst;
  const found = counted && !isToSelf ? traceable.statements[counted.statement] : undefined;
  const statement = found ?? intended;
  const delivered = trace.outcome === 'delivered' && trace.at === probe.dst.name && !isToSelf;
  const nodes = trace.hops.map(({ node }) => node);
  const unreachable = whole.hops[broken]?.out?.peer;
  return {
    delivered,
    statement: statement?.name ?? null,
    path: nodes.filter((node, index) => node !== nodes[index - 1]),
    functions: trace.functions,
    reason: delivered
      ? null
      : reasonOf(probe, trace, { statement, isCutOff: !!intended, unreachable }),
    packet: reportPacket(probe.packet),
    received: delivered ? reportPacket(trace.packet) : null,
    hops: trace.hops.map((_, index) => reportHop(traceable, trace, index, probe.packet)),
  };
}
