import type { Topology } from './model';

const ONLY_DRAWN = new Set(['label', 'x', 'y', 'latitude', 'longitude']);

function shapeOf({ nodes, links }: Topology): string {
  const kept = nodes.map((node) => Object.entries(node).filter(([key]) => !ONLY_DRAWN.has(key)));
  return JSON.stringify([kept, links]);
}

/** Whether two topologies differ at most in how they are drawn. */
export function isSameShape(one: Topology, other: Topology): boolean {
  return shapeOf(one) === shapeOf(other);
}
