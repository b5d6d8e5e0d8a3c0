import type { RouteReport } from '@/lib/pipeline/report';
import type { StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';
import type { Hop } from '@/components/map/marks';

export function hopsOfRoute({ path, links }: RouteReport): Hop[] {
  return links.map((link, step) => ({ link, from: path[step] }));
}

export function hopsOfLinks(crossed: StatementView['links'], { links }: Topology): Hop[] {
  return crossed.flatMap(({ link, ab, ba }) => [
    ...(ab ? [{ link, from: links[link].a }] : []),
    ...(ba ? [{ link, from: links[link].b }] : []),
  ]);
}
