import { formatRate } from '@/lib/common/rates';
import { printName } from '@/lib/policy/names';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { edgesOf } from '@/components/map/layout';

/** The groups of nodes that can all reach one another. A host carries nobody else's traffic. */
function islandsOf(topology: Topology): TopologyNode[][] {
  const { nodes } = topology;
  const neighbours = nodes.map((): number[] => []);
  for (const [a, b] of edgesOf(topology)) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const seen = new Set<number>();
  return [...nodes.keys()].flatMap((first) => {
    if (seen.has(first) || nodes[first].kind === 'host') return [];
    const island = new Set([first]);
    for (const node of island) {
      seen.add(node);
      if (nodes[node].kind !== 'host') for (const next of neighbours[node]) island.add(next);
    }
    return [[...island].sort((a, b) => a - b).map((node) => nodes[node])];
  });
}

const hostsOf = (nodes: TopologyNode[]): TopologyNode[] =>
  nodes.filter(({ kind }) => kind === 'host');

/** One statement for all, unless it would ask for a path between hosts that have none. */
function allowEverything({ nodes, links }: Topology, islands: TopologyNode[][]): string[] {
  const hostCount = hostsOf(nodes).length;
  const backToBack = nodes.length === 2 && links.length > 0;
  if (
    hostCount < 2 ||
    backToBack ||
    islands.some((island) => hostsOf(island).length === hostCount)
  ) {
    return ['# Everything else, replies included.', '[ rest : true -> .* ]'];
  }
  const parts = islands.map(hostsOf).filter((hosts) => hosts.length >= 2);
  return [
    '# Some hosts have no path between them, so',
    '# each part of the network has a statement.',
    ...parts.map((hosts, index) => {
      const addresses = `{${hosts.map(({ ip }) => ip).join(', ')}}`;
      return `[ part${index + 1} : ip.src in ${addresses} and\n          ip.dst in ${addresses} -> .* ]`;
    }),
    '[ rest : true -> drop ]',
  ];
}

/** Lets everything through, and shows in a comment how to ask for more with this network's names. */
export function starterPolicy(topology: Topology): string {
  const islands = islandsOf(topology);
  const nodes = islands.reduce((most, island) => (island.length > most.length ? island : most), []);
  const hosts = hostsOf(nodes);
  const switches = nodes.filter((node) => node.kind === 'switch' && /^[\w .,-]+$/.test(node.name));
  const waypoint = switches[switches.length >> 1];
  const slowestBps = topology.links.reduce(
    (least, link) => Math.min(least, link.capacityBps),
    100e6,
  );
  const guarantee = formatRate(Math.ceil(slowestBps / 10), 1).replace(' ', '');
  const lines = [
    '# A statement names some packets and the paths',
    '# that they may take. The first match wins.',
  ];
  if (hosts.length >= 2) {
    lines.push(
      '#',
      '# Uncomment these lines to give one flow a',
      waypoint ? '# waypoint and a guarantee:' : '# guarantee:',
      '',
      `# [ web : ip.src = ${hosts[0].ip} and`,
      `#         ip.dst = ${hosts[hosts.length - 1].ip} and`,
      `#         tcp.dst = 80 -> ${waypoint ? `.* ${printName(waypoint.name)} .*` : '.*'} ],`,
      `# min(web, ${guarantee})`,
    );
  }
  lines.push('', ...allowEverything(topology, islands), '');
  return lines.join('\n');
}
