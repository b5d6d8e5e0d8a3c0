import type { PlannedStatement } from '@/lib/compiler/plan';
import type { Fabric } from './fabric';
import { deliverRule, hop, ingressRule, transitRule, type Next } from './forwarding';
import { metadataOf } from './tables';

/** The rules and queues of a statement's guaranteed paths. Each hop has a tag of its own. */
export function addPathRules(
  fabric: Fabric,
  { paths, caps }: PlannedStatement,
  statement: number,
): void {
  const { network, endpoints } = fabric;
  const served = new Set<number>();
  paths.forEach(({ src, dst, minBps, steps }, index) => {
    const [from, to] = [endpoints[src], endpoints[dst]];
    const arcs = steps.filter((step) => step >= 0);
    if (from.bridge !== from.node) arcs.shift();
    const lastQueue =
      to.bridge === to.node ? undefined : fabric.reserve(arcs.pop()!, statement, minBps);
    if (!served.has(dst))
      fabric.bridge(to.bridge).rules.push(deliverRule(statement, to, lastQueue));
    served.add(dst);

    let next: Next = 'deliver';
    for (const arc of arcs.reverse()) {
      const tag = fabric.newPathTag(arc);
      fabric
        .bridge(network.head[arc])
        .rules.push(transitRule(tag, network.portOf(arc ^ 1), next, statement));
      next = hop(network.portOf(arc), tag, fabric.reserve(arc, statement, minBps));
    }
    // Caps by pair come in the order of the paths.
    const meter =
      caps[index]?.dst === undefined ? undefined : fabric.addMeter(from.bridge, caps[index].maxBps);
    const match = { in_port: from.port, metadata: metadataOf(statement), eth_dst: to.mac };
    fabric.bridge(from.bridge).rules.push(ingressRule(match, next, meter));
  });
}
