import type { Link, Topology } from '@/lib/topology/model';
import type { NodePort } from './devices';

/** Indexes into the topology's links. */
export function linksBetween({ links }: Topology, a: string, b: string): number[] {
  return links.flatMap((link, index) =>
    (link.a === a && link.b === b) || (link.a === b && link.b === a) ? index : [],
  );
}

export const endsOf = ({ a, aPort, b, bPort }: Link): NodePort[] => [
  { node: a, port: aPort },
  { node: b, port: bPort },
];
