import type { Position } from '@/lib/common/diagnostic';
import { getOrCreate, groupBy } from '@/lib/common/maps';
import { MAX_RATE_BPS, formatRate } from '@/lib/common/rates';
import { formatCount, listOf } from '@/lib/common/words';
import type { Demand } from '@/lib/topology/draft';
import { Refusal, quote, type Findings } from '@/lib/topology/findings';
import { MAX_DEMANDS } from '@/lib/topology/limits';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { Directory } from './directory';

/** Hosts that the matrix does not tell apart. No host is in two, so no two flows overlap. */
export interface HostGroup {
  name: string;
  hosts: TopologyNode[];
}

export interface Flow {
  src: HostGroup;
  dst: HostGroup;
  bps: number;
}

interface NodeDemand {
  src: TopologyNode;
  dst: TopologyNode;
  bps: number;
  at: Position;
}

export const ZERO_DEMANDS = 'demands of zero were left out';

const quotePair = (src: { name: string }, dst: { name: string }): string =>
  `${quote(src.name)} → ${quote(dst.name)}`;

/** One demand above zero for each pair of different nodes. */
function resolve(demands: Demand[], topology: Topology, findings: Findings): NodeDemand[] {
  const directory = new Directory(topology, findings);
  const pairs = new Map<string, NodeDemand>();
  for (const { bps, at, ...ends } of demands) {
    const [src, dst] = [directory.find(ends.src, at), directory.find(ends.dst, at)];
    if (!src || !dst) continue;
    const pair = quotePair(src, dst);
    const key = `${src.name}\0${dst.name}`;
    const earlier = pairs.get(key);
    if (bps === 0) findings.assume(ZERO_DEMANDS, pair, at);
    else if (src === dst) {
      findings.assume('demands from a node to itself were left out', quote(src.name), at);
    } else if (earlier) {
      earlier.bps += bps;
      findings.assume('demands that repeat a pair were added up', pair, at);
    } else pairs.set(key, { src, dst, bps, at });
  }
  if (!findings.failed) directory.warnOfUnusedNumbers();
  return [...pairs.values()];
}

/** For each end of a demand: itself if it is a host, and otherwise the hosts linked to it. */
function hostsOfEnds(
  demands: NodeDemand[],
  { nodes, links }: Topology,
  findings: Findings,
): Map<TopologyNode, Set<TopologyNode>> {
  const hosts = new Map(nodes.filter(({ kind }) => kind === 'host').map((n) => [n.name, n]));
  const attached = new Map(nodes.map(({ name }) => [name, new Set<TopologyNode>()]));
  for (const { a, b } of links) {
    if (hosts.has(a)) attached.get(b)!.add(hosts.get(a)!);
    if (hosts.has(b)) attached.get(a)!.add(hosts.get(b)!);
  }
  const ends = new Map<TopologyNode, Set<TopologyNode>>();
  for (const end of new Set(demands.flatMap(({ src, dst }) => [src, dst]))) {
    const served = end.kind === 'host' ? new Set([end]) : attached.get(end.name)!;
    ends.set(end, served);
    if (end.kind === 'host') continue;
    const names = listOf([...served].map(({ name }) => quote(name)));
    findings.assume(
      served.size > 1
        ? "the demands of a switch with several hosts are split evenly among the hosts' pairs"
        : "a switch's demands were given to its host",
      `${quote(end.name)} (${names})`,
    );
  }
  const bare = [...ends.keys()].filter((end) => ends.get(end)!.size === 0);
  if (bare.length === 0) return ends;
  throw new Refusal(
    `traffic runs between hosts, and there is none at ${listOf(bare.map(({ name }) => quote(name)))}\n` +
      'link a host to each, or import the topology with "add hosts" (--add-hosts)',
    demands.find(({ src, dst }) => src === bare[0] || dst === bare[0])!.at,
  );
}

/** An end is one group, unless it shares hosts with another end. */
function groupsOfEnds(ends: Map<TopologyNode, Set<TopologyNode>>): Map<TopologyNode, HostGroup[]> {
  const owners = new Map<TopologyNode, TopologyNode[]>();
  for (const [end, hosts] of ends) {
    for (const host of hosts) getOrCreate(owners, host, () => []).push(end);
  }
  const signature = (host: TopologyNode): string =>
    JSON.stringify(owners.get(host)!.map(({ name }) => name));
  const groups = new Map<TopologyNode, HostGroup[]>();
  for (const hosts of groupBy(owners.keys(), signature).values()) {
    const sharers = owners.get(hosts[0])!;
    const group = { name: (sharers.length === 1 ? sharers : hosts)[0].name, hosts };
    for (const end of sharers) getOrCreate(groups, end, () => []).push(group);
  }
  return groups;
}

export function countPairs({ src, dst }: Omit<Flow, 'bps'>): number {
  return src.hosts.length * (dst.hosts.length - Number(src === dst));
}

function spread(
  demands: NodeDemand[],
  groups: Map<TopologyNode, HostGroup[]>,
  findings: Findings,
): Flow[] {
  const flows = new Map<string, Flow>();
  let count = 0;
  for (const demand of demands) {
    const [sources, targets] = [groups.get(demand.src)!, groups.get(demand.dst)!];
    if ((count += sources.length * targets.length) > MAX_DEMANDS) {
      throw new Refusal(
        `over hosts with several switches, these make more than ${formatCount(MAX_DEMANDS)} demands\ngive the demands between hosts`,
      );
    }
    const parts = sources
      .flatMap((src) => targets.map((dst) => ({ src, dst })))
      .filter((part) => countPairs(part) > 0);
    const pairs = parts.reduce((sum, part) => sum + countPairs(part), 0);
    if (pairs === 0) {
      const message = 'demands with the same one host at both ends were left out';
      findings.warn(message, quotePair(demand.src, demand.dst), demand.at);
    }
    for (const part of parts) {
      const key = `${part.src.hosts[0].mac} ${part.dst.hosts[0].mac}`;
      const flow = getOrCreate(flows, key, () => ({ ...part, bps: 0 }));
      flow.bps += (demand.bps * countPairs(part)) / pairs;
    }
  }
  return [...flows.values()];
}

/** Moves demands from nodes to their hosts, and scales them to whole bit/s. */
export function flowsOf(
  demands: Demand[],
  topology: Topology,
  scale: number,
  findings: Findings,
): Flow[] {
  const resolved = resolve(demands, topology, findings);
  if (findings.failed) return [];
  const flows = spread(resolved, groupsOfEnds(hostsOfEnds(resolved, topology, findings)), findings);
  if (flows.length === 0) {
    throw new Refusal('this file holds no demand above zero between two different hosts');
  }
  return flows.map(({ src, dst, bps: unscaled }) => {
    const bps = Math.round(unscaled * scale);
    if (bps > MAX_RATE_BPS) {
      findings.error(
        `${quotePair(src, dst)} comes to more than the limit of ${formatRate(MAX_RATE_BPS)}\nlower the scale`,
      );
    }
    if (bps === 0) findings.warn('demands below 1 bps were raised to that', quotePair(src, dst));
    return { src, dst, bps: Math.max(bps, 1) };
  });
}
