import type { Topology } from '@/lib/topology/model';
import { workerAnswer } from '@/components/import/ask-worker';
import type { Point } from './geometry';
import { tierPlaces } from './layered-layout';
import { hasCoordinates, MAX_TIDIED_SIZE, placeNodes } from './layout';

const startLayout = (): Worker => new Worker(new URL('./layout.worker.ts', import.meta.url));

/** A comparison has three more maps of the workbench's topology. */
const known = new WeakMap<Topology, Promise<Point[]>>();

async function layOut(topology: Topology): Promise<Point[]> {
  if (hasCoordinates(topology)) return placeNodes(topology);
  const tiers = tierPlaces(topology);
  if (tiers) return tiers;
  // Forces take seconds on a large graph, and less than a worker's start on a small one.
  if (topology.nodes.length + topology.links.length > MAX_TIDIED_SIZE)
    return workerAnswer(startLayout, topology);
  return (await import('./auto-layout')).autoLayout(topology);
}

/** What `autoLayout` gives, without holding up the page. */
export function placesOf(topology: Topology): Promise<Point[]> {
  if (!known.has(topology)) known.set(topology, layOut(topology));
  return known.get(topology)!;
}
