import type { Topology } from '@/lib/topology/model';
import { forceLayout } from './force-layout';
import type { Point } from './geometry';
import { tierPlaces } from './layered-layout';
import { placeNodes } from './layout';

/** Where the map shows each node: by its coordinates, or else in tiers, or else by forces. */
export function autoLayout(topology: Topology): Point[] {
  return tierPlaces(topology) ?? placeNodes(topology, forceLayout);
}
