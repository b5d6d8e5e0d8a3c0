import { LimitExceeded } from '@/lib/common/limit';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import type { GuaranteedPath, HostNumber } from '@/lib/compiler/plan';
import { routesOf } from '@/lib/compiler/routes';
import { printName } from '@/lib/policy/names';
import { VLAN_PRESENT } from '../config';
import type { Fabric, Wire } from './fabric';
import { deliver, launch, portFrom, ruleOf, send, type Effect, type Stage } from './forwarding';
import { metadataOf, TABLE, TAGS } from './tables';

/** Above the rules of trees, whose priorities are the lengths of MAC prefixes. */
const PATH_PRIORITY = 100;

/** The rest of a path from some bridge on. With no tag, that bridge delivers. */
interface Tail {
  port: number;
  tag: number | undefined;
  queue: number | undefined;
  /** By wire, the tails that lead to this one. Paths that end alike share them, and their rules. */
  longer: Map<Wire, Tail> | undefined;
}

function newTag(fabric: Fabric, node: number, wire: Wire, dst: HostNumber): number {
  const { network, endpoints } = fabric;
  const taken = (fabric.pathTags[wire] ??= new Uint16Array(endpoints.length))[dst]++;
  if (taken < TAGS.path.perVersion) return TAGS.path.first + taken;
  const [to, at] = [endpoints[dst].node, node].map((one) => printName(network.name(one)));
  throw new LimitExceeded(
    `more than ${formatCount(TAGS.path.perVersion)} paths to ${to} enter ${at} by one link, and each needs a VLAN tag there\njoin statements that take the same paths, or guarantee fewer pairs`,
  );
}

/** The wires between a route's first bridge and its last, and the node that each leads to. */
function hopsOf(fabric: Fabric, { src, constraint, steps }: GuaranteedPath): [Wire[], number[]] {
  const { network, plainHosts } = fabric;
  const wires: Wire[] = [];
  const nodes: number[] = [];
  let node = network.hosts[src];
  for (const step of steps) {
    const next = step >= 0 ? network.head[step] : node;
    if (!plainHosts[node] && !plainHosts[next]) {
      wires.push(fabric.wireOf(step, node, constraint));
      nodes.push(next);
    }
    node = next;
  }
  return [wires, nodes];
}

/**
 * The rules and queues of a statement, class by class. A path's tag belongs to one link and one
 * receiver, so only the paths to the same host compete for tags.
 */
export function addPathRules(fabric: Fabric, statement: number): void {
  const { network, endpoints } = fabric;
  const planned = fabric.plan.statements[statement];
  const isAlone = planned.paths.length === 1;
  const ends = new Map<HostNumber, Tail>();
  // Caps by pair come in the order of the classes.
  let classes = 0;
  for (const route of routesOf(planned, fabric.routers)) {
    const { dst, minBps } = route;
    const [from, to] = [endpoints[route.src], endpoints[dst]];
    const queueOn = (wire: Wire): number | undefined =>
      minBps > 0 && fabric.isArc(wire) ? fabric.reserve(wire, statement, minBps) : undefined;
    const effectOf = ({ port, tag, queue }: Tail, stage: Stage, inPort: number): Effect =>
      tag === undefined
        ? deliver(stage, to, statement, queue)
        : send(stage, portFrom(inPort, port), tag, queue);
    const tagFor = (tail: Tail, node: number, wire: Wire): number => {
      const tag = newTag(fabric, node, wire, dst);
      const inPort = fabric.inPort(wire);
      const match = { in_port: inPort, vlan_vid: VLAN_PRESENT + tag, eth_dst: to.mac };
      const effect = effectOf(tail, 'tagged', inPort);
      fabric.bridge(node).rules.push(ruleOf(TABLE.route, PATH_PRIORITY, match, effect));
      return tag;
    };

    const lastQueue = to.bridge === to.node ? undefined : queueOn(network.uplink[to.node] ^ 1);
    let tail = getOrCreate(ends, dst, () => ({
      port: to.port,
      tag: undefined,
      queue: lastQueue,
      longer: undefined,
    }));
    const [wires, nodes] = hopsOf(fabric, route);
    for (let hop = wires.length - 1; hop >= 0; hop--) {
      const wire = wires[hop];
      const queue = queueOn(wire);
      let longer = tail.longer?.get(wire);
      if (!longer) {
        fabric.admit(nodes[hop], wire);
        const tag = tagFor(tail, nodes[hop], wire);
        longer = { port: fabric.outPort(wire), tag, queue, longer: undefined };
        if (!isAlone) (tail.longer ??= new Map()).set(wire, longer);
      }
      tail = longer;
    }

    const cap = planned.caps[classes++];
    const meter = cap?.dst === undefined ? undefined : fabric.addMeter(from.bridge, cap.maxBps);
    // A rule counts before its meter drops, so a metered rule leaves delivery to another.
    const effect =
      meter !== undefined && wires.length === 0
        ? launch(tagFor(tail, from.bridge, network.uplink[from.node]))
        : effectOf(tail, 'entering', from.port);
    const match = { in_port: from.port, metadata: metadataOf(statement), eth_dst: to.mac };
    fabric.bridge(from.bridge).rules.push(ruleOf(TABLE.ingress, 1, match, effect, meter));
  }
}
