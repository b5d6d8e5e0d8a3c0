import type { GuaranteedPath, Plan, PlannedStatement } from '@/lib/compiler/plan';
import type { Routers } from '@/lib/compiler/router';
import { routersOf, routesOf } from '@/lib/compiler/routes';
import type { Topology } from '@/lib/topology/model';
import type { RouteReport } from './report';
import { reportRoute } from './route-report';
import type { StatementView } from './views';

export type Part = { link: number } | { node: string };
/** A link has `ab` and `ba`, and a node has `out` and `in`. */
export type Direction = 'ab' | 'ba' | 'out' | 'in';

export interface StatementUse {
  name: string;
  /** How many of its classes go this way. */
  classes: number;
  /** A class that goes this way twice counts twice. */
  reservedBps: number;
  /** The links that those classes cross from end to end, and in which directions. */
  links: StatementView['links'];
}

/** Who uses a link or a node. The largest reservation is first. */
export type Usage = Partial<Record<Direction, StatementUse[]>>;

export interface ClassUse extends RouteReport {
  reservedBps: number;
}

export interface ClassUses {
  total: number;
  classes: ClassUse[];
}

/** The arcs of each of a part's directions, as Step numbers them. None if there is no such part. */
export function arcsOf(
  { nodes, links }: Topology,
  part: Part,
): Partial<Record<Direction, number[]>> | undefined {
  if ('link' in part) return links[part.link] && { ab: [2 * part.link], ba: [2 * part.link + 1] };
  if (!nodes.some(({ name }) => name === part.node)) return undefined;
  const out = links.flatMap(({ a, b }, link) => {
    if (a === part.node) return 2 * link;
    return b === part.node ? 2 * link + 1 : [];
  });
  return { out, in: out.map((arc) => arc ^ 1) };
}

/** Counts how often a route crosses any of the arcs. */
function crossingsOf({ network }: Routers, arcs: number[]): (route: GuaranteedPath) => number {
  const isWatched = new Uint8Array(network.arcCount);
  for (const arc of arcs) isWatched[arc] = 1;
  return ({ steps }) => {
    let times = 0;
    for (const step of steps) if (step >= 0) times += isWatched[step];
    return times;
  };
}

function linksOf(arcs: Set<number>): StatementUse['links'] {
  return [...new Set([...arcs].map((arc) => arc >> 1))]
    .sort((a, b) => a - b)
    .map((link) => ({ link, ab: arcs.has(2 * link), ba: arcs.has(2 * link + 1) }));
}

/** Walks the route of every class once. Undefined if there is no such part. */
export function viewUsage(plan: Plan, topology: Topology, part: Part): Usage | undefined {
  const arcs = arcsOf(topology, part);
  if (!arcs) return undefined;
  const routers = routersOf(plan, topology);
  const ways = Object.entries(arcs).map(([direction, own]) => ({
    direction,
    crossings: crossingsOf(routers, own),
    uses: [] as StatementUse[],
  }));
  for (const statement of plan.statements) {
    const tallies = ways.map(() => ({ classes: 0, reservedBps: 0, crossed: new Set<number>() }));
    for (const route of routesOf(statement, routers)) {
      ways.forEach(({ crossings }, way) => {
        const times = crossings(route);
        if (times === 0) return;
        const tally = tallies[way];
        tally.classes++;
        tally.reservedBps += times * route.minBps;
        for (const step of route.steps) if (step >= 0) tally.crossed.add(step);
      });
    }
    tallies.forEach(({ crossed, ...counts }, way) => {
      if (counts.classes > 0)
        ways[way].uses.push({ name: statement.name, ...counts, links: linksOf(crossed) });
    });
  }
  return Object.fromEntries(
    ways.map(({ direction, uses }) => [
      direction,
      uses.sort((a, b) => b.reservedBps - a.reservedBps),
    ]),
  );
}

/** One page of a statement's classes that cross any of the arcs, the largest reservation first. */
export function viewClassUses(
  { plan, topology }: { plan: Plan; topology: Topology },
  statement: PlannedStatement,
  arcs: number[],
  { offset, limit }: { offset: number; limit: number },
): ClassUses {
  const routers = routersOf(plan, topology);
  const crossings = crossingsOf(routers, arcs);
  const found: { route: GuaranteedPath; reservedBps: number }[] = [];
  for (const route of routesOf(statement, routers)) {
    const times = crossings(route);
    if (times > 0) found.push({ route, reservedBps: times * route.minBps });
  }
  found.sort((a, b) => b.reservedBps - a.reservedBps);
  const classes = found.slice(offset, offset + limit).map(({ route, reservedBps }) => {
    const { src, dst, path, links, functions } = reportRoute(plan, routers.network, route);
    return { src, dst, path, links, functions, reservedBps };
  });
  return { total: found.length, classes };
}
