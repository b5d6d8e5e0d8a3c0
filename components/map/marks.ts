import type { BottleneckReport } from '@/lib/compiler/overload';
import type { RouteReport } from '@/lib/pipeline/report';
import type { CrossedLink, StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';

export interface Picked {
  node?: string;
  link?: number;
}

/** One crossing of a link, which starts at the node `from`. */
export interface Hop {
  link: number;
  from: string;
}

/** What another pane points at on the map. */
export interface Spotlight {
  /** Ringed. */
  nodes?: string[];
  /** Drawn boldly with their direction, in place of the statement's paths. */
  hops?: Hop[];
  /** Marked as the place where a packet ends. */
  droppedAt?: string;
}

/** Of each link in each direction. Null where it is not known. */
export type LinkRates = { abBps: number | null; baBps: number | null }[];

/** All that is drawn over a topology. Links are named by their indexes. */
export interface Marks extends Picked {
  statement?: StatementView;
  spotlight?: Spotlight;
  bottleneck?: BottleneckReport['links'];
  down?: number[];
  reserved?: LinkRates;
  load?: LinkRates;
}

/** The statement whose paths are on show. */
export function shownStatement({ statement, spotlight }: Marks): StatementView | undefined {
  return spotlight?.hops ? undefined : statement;
}

export function hopsOfRoute({ path, links }: RouteReport): Hop[] {
  return links.map((link, step) => ({ link, from: path[step] }));
}

/** Marks may outlive the topology that they were made for, so a link may be gone. */
export function hopsOfLinks(crossed: CrossedLink[], { links }: Topology): Hop[] {
  return crossed.flatMap(({ link, ab, ba }) => {
    const ends = links.at(link);
    if (!ends) return [];
    return [...(ab ? [{ link, from: ends.a }] : []), ...(ba ? [{ link, from: ends.b }] : [])];
  });
}

/** The hops that are drawn boldly. */
export function boldHops({ statement, spotlight }: Marks): Hop[] {
  const route = statement?.selected?.route;
  return spotlight?.hops ?? (route ? hopsOfRoute(route) : []);
}

export interface Placement {
  at: string;
  functions: string[];
  /** Whether the pair that is drawn boldly runs them here, and not only other pairs. */
  isOnRoute: boolean;
}

/** Where the statement's functions run. */
export function placements(marks: Marks): Placement[] {
  const { routes = [], selected } = shownStatement(marks) ?? {};
  const found = new Map<string, Placement>();
  for (const route of [...(selected ? [selected.route] : []), ...routes]) {
    for (const at of new Set(route.functions.map((placed) => placed.at))) {
      if (found.has(at)) continue;
      const functions = route.functions.filter((each) => each.at === at).map(({ name }) => name);
      found.set(at, { at, functions, isOnRoute: route === selected?.route });
    }
  }
  return [...found.values()];
}
