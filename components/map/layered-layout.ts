import { groupBy } from '@/lib/common/maps';
import type { Topology } from '@/lib/topology/model';
import type { Point } from './geometry';
import { edgesOf, hasCoordinates, LINK_LENGTH } from './layout';

const LEAST_GAP = 60;
const SWEEPS = 4;
/** Hosts, and the stages of a Clos network up to its super-spines. */
const MAX_TIERS = 5;

function neighboursOf(topology: Topology): number[][] {
  const neighbours = topology.nodes.map((): number[] => []);
  for (const [a, b] of edgesOf(topology)) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return neighbours;
}

/** Each node's hops from a host. A part with no host hangs from its best-linked node instead. */
function levelsOf({ nodes }: Topology, neighbours: number[][]): number[] {
  const levels: number[] = [];
  function spread(starts: number[]): number[] {
    const queue = [...starts];
    for (const node of starts) levels[node] = 0;
    for (const node of queue) {
      for (const next of neighbours[node]) {
        if (levels[next] !== undefined) continue;
        levels[next] = levels[node] + 1;
        queue.push(next);
      }
    }
    return queue;
  }
  const all = [...nodes.keys()];
  spread(all.filter((node) => nodes[node].kind === 'host'));
  for (const root of all.sort((p, q) => neighbours[q].length - neighbours[p].length)) {
    if (levels[root] !== undefined) continue;
    const part = spread([root]);
    const depth = levels[part.at(-1)!];
    for (const node of part) levels[node] = depth - levels[node];
  }
  return levels;
}

/** Rows with the hosts at the bottom. Each row is sorted by its neighbours, so that few links cross. */
export function layeredLayout(topology: Topology): Point[] {
  const neighbours = neighboursOf(topology);
  const levels = levelsOf(topology, neighbours);
  const rows = [...groupBy(levels.keys(), (node) => levels[node])]
    .sort(([p], [q]) => p - q)
    .map(([, row]) => row);
  const widest = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const width = Math.max(widest * LEAST_GAP, Math.min(widest, 6) * LINK_LENGTH);
  const xs: number[] = [];
  const space = (row: number[]): void =>
    row.forEach((node, at) => (xs[node] = (width * (at + 0.5)) / row.length));
  rows.forEach(space);

  // The last sweep is upward, which keeps the pods of a fat tree together.
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const isDownward = sweep % 2 === 0;
    for (const row of isDownward ? rows.toReversed() : rows) {
      const pullOn = (node: number): number => {
        const level = levels[node] + (isDownward ? 1 : -1);
        const pulls = neighbours[node].filter((next) => levels[next] === level);
        return pulls.length > 0
          ? pulls.reduce((sum, n) => sum + xs[n], 0) / pulls.length
          : xs[node];
      };
      const wanted = new Map(row.map((node) => [node, pullOn(node)]));
      space(row.sort((p, q) => wanted.get(p)! - wanted.get(q)!));
    }
  }
  const rise = Math.max(LINK_LENGTH, width / (2 * rows.length));
  return levels.map((level, node) => ({ x: xs[node], y: (rows.length - 1 - level) * rise }));
}

/** Rows, for a fabric with no coordinates whose links all join one tier to the next. Forces would knot it. */
export function tierPlaces(topology: Topology): Point[] | undefined {
  const { nodes, links } = topology;
  const isMesh = links.length > nodes.length && nodes.some(({ kind }) => kind === 'host');
  if (!isMesh || hasCoordinates(topology)) return undefined;
  const levels = levelsOf(topology, neighboursOf(topology));
  const tiers = new Set(levels).size;
  const isTiered = edgesOf(topology).every(([a, b]) => levels[a] !== levels[b]);
  return isTiered && tiers >= 3 && tiers <= MAX_TIERS ? layeredLayout(topology) : undefined;
}
