import type { Topology } from '@/lib/topology/model';
import type { Hop, Marks } from './marks';

/** A trickle beside the busiest link's rate, such as acknowledgements, is not drawn as load. */
const MIN_DRAWN_LOAD = 0.03;

/** One direction of a link. */
export interface Lane extends Hop {
  to: string;
  capacityBps: number;
  reservedBps: number;
  /** Null where the counters are not known, and undefined when nothing is running. */
  loadBps: number | null | undefined;
}

export function lanesOf(topology: Topology, link: number, { reserved, load }: Marks): Lane[] {
  const { a, b, capacityBps } = topology.links[link];
  return (
    [
      [a, b, 'abBps'],
      [b, a, 'baBps'],
    ] as const
  ).map(([from, to, direction]) => ({
    ...{ link, from, to, capacityBps },
    reservedBps: reserved?.[link]?.[direction] ?? 0,
    loadBps: load && (load[link]?.[direction] ?? null),
  }));
}

/** The lanes that are worth drawing, the busiest first. */
export function busyLanes(topology: Topology, marks: Marks): Lane[] {
  if (!marks.reserved && !marks.load) return [];
  const down = new Set(marks.down);
  const lanes = topology.links.flatMap((_, link) =>
    down.has(link) ? [] : lanesOf(topology, link, marks),
  );
  const busiest = lanes.reduce((most, { loadBps }) => Math.max(most, loadBps ?? 0), 0);
  return lanes
    .filter(
      ({ reservedBps, loadBps }) => reservedBps > 0 || (loadBps ?? 0) > MIN_DRAWN_LOAD * busiest,
    )
    .sort((p, q) => (q.loadBps ?? 0) - (p.loadBps ?? 0) || q.reservedBps - p.reservedBps);
}
