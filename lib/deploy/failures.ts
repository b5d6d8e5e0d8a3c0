import { listOf } from '@/lib/common/words';
import type { Topology } from '@/lib/topology/model';
import type { NodePort } from './devices';

/** A link is down if either end says so. The indexes rise. */
export function downLinksOf({ links }: Topology, ports: NodePort[]): number[] {
  if (ports.length === 0) return [];
  const down = new Set(ports.map(({ node, port }) => `${port} ${node}`));
  return links.flatMap(({ a, aPort, b, bPort }, index) =>
    down.has(`${aPort} ${a}`) || down.has(`${bPort} ${b}`) ? index : [],
  );
}

/** A node is down if all its links are. */
export function downNodesOf({ links }: Topology, downLinks: number[]): Set<string> {
  const nodes = new Set(downLinks.flatMap((index) => [links[index].a, links[index].b]));
  const down = new Set(downLinks);
  links.forEach(({ a, b }, index) => {
    if (down.has(index)) return;
    nodes.delete(a);
    nodes.delete(b);
  });
  return nodes;
}

export function nameLinks({ links }: Topology, indexes: number[]): string {
  return listOf(indexes.map((index) => `${links[index].a} – ${links[index].b}`));
}

export function without(links: number[], others: number[]): number[] {
  const skipped = new Set(others);
  return links.filter((link) => !skipped.has(link));
}
