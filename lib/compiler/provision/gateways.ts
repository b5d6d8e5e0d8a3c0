import { getOrCreate } from '@/lib/common/maps';
import type { Routing } from './routing';

/** Steps of search for each question about one gateway. */
const PACKING_BUDGET = 100_000;
/** The largest demands decide whether a packing exists, and leaving out the rest only weakens a bound. */
const MOST_PACKED = 40;

/** One side of a node: its contested links out or in, and the demands that must cross one of them. */
export interface Gateway {
  resources: number[];
  /** Largest first. */
  sizes: number[];
  /** What its level would be if demands could be split. */
  level: number;
}

/** Every route of a demand leaves the node where it starts and enters the one where it ends. Busiest first. */
export function gatewaysOf({ problem, gauge, shortest }: Routing): Gateway[] {
  const { network, demands } = problem;
  const isContested = (step: number): boolean =>
    step >= 0 && gauge.isContested[network.resource[step]] === 1;
  const sizesBySide = new Map<number, number[]>();
  shortest.forEach((route, demand) => {
    const [first, last] = [route.find(isContested), route.findLast(isContested)];
    if (first === undefined || last === undefined) return;
    for (const side of [2 * network.tail(first), 2 * network.head[last] + 1])
      getOrCreate(sizesBySide, side, () => []).push(demands[demand].bps);
  });
  const gateways = [...sizesBySide].map(([side, sizes]) => {
    const resources = network.arcsFrom[side >> 1]
      .map((arc) => arc ^ (side & 1))
      .filter((arc) => network.isUp(arc) && isContested(arc))
      .map((arc) => network.resource[arc]);
    const room = resources.reduce((sum, resource) => sum + 1 / gauge.level(resource, 1), 0);
    return {
      resources,
      sizes: sizes.sort((a, b) => b - a),
      level: sizes.reduce((a, b) => a + b) / room,
    };
  });
  return gateways.sort((a, b) => b.level - a.level);
}

/** Whether the gateway's demands are proven not to fit on its links, each whole, within a level. */
export function cannotPack(
  { gauge, problem }: Routing,
  { resources, sizes: all }: Gateway,
  level: number,
): boolean {
  const sizes = all.slice(0, MOST_PACKED);
  const room = resources.map(
    (resource) => gauge.limit(resource, level) - problem.background[resource],
  );
  const smallest = sizes.at(-1)!;
  let budget = PACKING_BUDGET;
  const mayFit = (item: number, left: number): boolean => {
    if (item === sizes.length || --budget < 0) return true;
    if (room.reduce((usable, free) => (free >= smallest ? usable + free : usable), 0) < left)
      return false;
    for (let link = 0; link < room.length; link++) {
      // Links with the same room are alike, so only the first of them is tried.
      if (room[link] < sizes[item] || room.indexOf(room[link]) < link) continue;
      room[link] -= sizes[item];
      const fits = mayFit(item + 1, left - sizes[item]);
      room[link] += sizes[item];
      if (fits) return true;
    }
    return false;
  };
  return !mayFit(
    0,
    sizes.reduce((a, b) => a + b),
  );
}
