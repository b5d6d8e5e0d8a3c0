import { parsePrefix, type Interval } from '@/lib/common/addresses';
import type { Position } from '@/lib/common/diagnostic';
import { getOrCreate, groupBy } from '@/lib/common/maps';
import { capitalized, listOf } from '@/lib/common/words';
import { completeDraft } from '../complete';
import { Findings, Refusal } from '../findings';
import type { TopologyNode } from '../model';
import { LINK_ENDS } from '../ports';
import type { Drawing, Parts } from './drawing';
import { appliancePorts } from './edits';

export interface Problem extends Parts {
  /** A drawing with an error is no topology, and cannot be saved. */
  severity: 'error' | 'warning';
  /** A few words, for the canvas. */
  tag: string;
  message: string;
}

const namesOf = (nodes: TopologyNode[]): string[] => nodes.map(({ name }) => name);

function repeated(hosts: TopologyNode[], what: string): Problem {
  const nodes = namesOf(hosts);
  const message = `${listOf(nodes)} share ${what}. Give each its own, or clear one to have it assigned.`;
  return { severity: 'error', tag: 'repeated address', message, nodes, links: [] };
}

function repeatedIps(hosts: TopologyNode[]): Problem[] {
  const claims = hosts
    .flatMap((host) => {
      const interval = parsePrefix(host.subnet ?? host.ip ?? '');
      return interval ? [{ ...interval, host }] : [];
    })
    .sort((one, other) => one.low - other.low || other.high - one.high);
  // Prefixes nest or are apart, so the first of each run holds all the others.
  const runs: (Interval & { hosts: TopologyNode[] })[] = [];
  for (const { low, high, host } of claims) {
    const run = runs.at(-1);
    if (run && low <= run.high) run.hosts.push(host);
    else runs.push({ low, high, hosts: [host] });
  }
  return runs
    .filter((run) => run.hosts.length > 1)
    .map(({ hosts: sharing }) => {
      const [{ subnet, ip }] = sharing;
      return repeated(sharing, subnet ? `addresses in ${subnet}` : `the address ${ip}`);
    });
}

function repeatedMacs(hosts: TopologyNode[]): Problem[] {
  return [...groupBy(hosts, ({ mac }) => mac)]
    .filter(([mac, sharing]) => mac !== undefined && sharing.length > 1)
    .map(([mac, sharing]) => repeated(sharing, `the MAC address ${mac}`));
}

function repeatedPorts({ nodes, links }: Drawing): Problem[] {
  const uses: { node: string; port: number; link?: number }[] = [
    ...links.flatMap((each, link) =>
      LINK_ENDS.map(([end, port]) => ({ node: each[end], port: each[port], link })),
    ),
    ...nodes.flatMap((node) => appliancePorts(node).map((port) => ({ node: node.name, port }))),
  ];
  return [...groupBy(uses, ({ node, port }) => `${port} ${node}`).values()]
    .filter((sharing) => sharing.length > 1)
    .map((sharing) => {
      const [{ node, port }] = sharing;
      const times = sharing.length === 2 ? 'twice' : `${sharing.length} times`;
      return {
        severity: 'error',
        tag: `port ${port} used ${times}`,
        message: `Port ${port} of ${node} is used ${times}. Give each link and appliance its own.`,
        nodes: [node],
        links: sharing.flatMap(({ link }) => link ?? []),
      };
    });
}

/** Hosts outside the largest group that can all reach one another. A host forwards nothing. */
function unreachableHosts({ nodes, links }: Drawing, hosts: TopologyNode[]): Problem[] {
  const neighbours = new Map<string, string[]>();
  for (const { a, b } of links) {
    getOrCreate(neighbours, a, () => []).push(b);
    getOrCreate(neighbours, b, () => []).push(a);
  }
  const isHost = new Set(namesOf(hosts));
  const groups: string[][] = [];
  const seen = new Set(isHost);
  for (const { name: start } of nodes) {
    if (seen.has(start)) continue;
    const island = new Set([start]);
    for (const name of island) {
      seen.add(name);
      if (!isHost.has(name)) neighbours.get(name)?.forEach((next) => island.add(next));
    }
    groups.push([...island].filter((name) => isHost.has(name)));
  }
  for (const { a, b } of links) if (isHost.has(a) && isHost.has(b)) groups.push([a, b]);
  const largest = groups.reduce((most, group) => (group.length > most.length ? group : most), []);
  const reached = new Set(largest);
  const others = listOf(largest, 3);
  return [...isHost]
    .filter((name) => !reached.has(name))
    .map((name) => ({
      severity: 'warning',
      tag: 'unreachable',
      message: neighbours.has(name)
        ? `${name} is cut off from the part of the network that has ${others}. Link the two parts.`
        : `${name} has no link, so nothing can reach it. Link it to a switch.`,
      nodes: [name],
      links: [],
    }));
}

/** Whatever else the server would refuse. Each part is given a line, so that its errors come back to it. */
function otherErrors({ nodes, links }: Drawing): Problem[] {
  const at = (index: number): Position => ({ line: index, column: 1 });
  const draft = {
    nodes: nodes.map((node, index) => ({ ...node, at: at(index) })),
    links: links.map((link, index) => ({ ...link, at: at(nodes.length + index) })),
  };
  const findings = new Findings();
  try {
    completeDraft(draft, {}, findings);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    findings.error(error.message);
  }
  return findings
    .diagnostics()
    .filter(({ severity }) => severity === 'error')
    .map(({ message, line = -1 }) => ({
      severity: 'error',
      tag: 'not valid',
      message: capitalized(message),
      nodes: nodes[line] ? [nodes[line].name] : [],
      links: line >= nodes.length ? [line - nodes.length] : [],
    }));
}

/** Errors come first. With none, the drawing is a valid topology, or empty. */
export function problemsOf(drawing: Drawing): Problem[] {
  if (drawing.nodes.length === 0) return [];
  const hosts = drawing.nodes.filter(({ kind }) => kind === 'host');
  const repeats = [...repeatedIps(hosts), ...repeatedMacs(hosts), ...repeatedPorts(drawing)];
  const errors = repeats.length > 0 ? repeats : otherErrors(drawing);
  return [...errors, ...unreachableHosts(drawing, hosts)];
}
