import type { NodeKind } from '@/lib/topology/model';
import type { RouteReport } from './report';

/** The automaton of a path expression, crossed with the topology, for one host pair. */
export interface ProductGraphView {
  /** The chosen path's, as it meets them, and then those around it. Some may have no vertex. */
  locations: { name: string; kind: NodeKind }[];
  /** Those between the locations that are up. `link` indexes the topology's links. */
  links: { link: number; a: string; b: string }[];
  /** In order of distance from the start state, which is first. It has no vertices. */
  states: { name: string; accepting: boolean }[];
  /** `from` and `to` index `states`. */
  transitions: { from: number; to: number; label: string }[];
  /** Only those on some path from the source to the sink. `state` indexes `states`. */
  vertices: { location: string; state: number; isSource: boolean; isSink: boolean }[];
  /** `from` and `to` index `vertices`. An edge crosses a link or applies a function. */
  edges: { from: number; to: number; link?: number; function?: string }[];
  /** The chosen path: indexes into `edges`, in order. */
  chosen: number[];
  /** How many vertices a large graph lost when it was cut down to the part around the path. */
  omittedVertices: number;
}

/** A link, and the directions in which it is crossed. */
export interface CrossedLink {
  link: number;
  ab: boolean;
  ba: boolean;
}

export interface StatementView {
  name: string;
  /** How many host pairs it covers. `routes` lists at most 200 of them, and none if it drops. */
  classes: number;
  routes: (RouteReport & { minBps: number })[];
  /** The links that any of its routes cross. */
  links: CrossedLink[];
  /** The pair that was asked for, or else the first. Absent when there is no route. */
  selected?: {
    route: RouteReport & { minBps: number };
    /** The links that the statement's routes to the same destination cross. */
    sinkTree: CrossedLink[];
    productGraph: ProductGraphView;
  };
}
