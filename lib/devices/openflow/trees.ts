import { getOrCreate } from '@/lib/common/maps';
import type { PlannedStatement, Step } from '@/lib/compiler/plan';
import { ARRIVED, type ProductGraph } from '@/lib/compiler/product-graph';
import type { Router, Routers } from '@/lib/compiler/router';
import type { Match } from '../config';
import type { Fabric } from './fabric';
import { deliverRule, hop, ingressRule, transitRule, type Next } from './forwarding';
import { metadataOf } from './tables';

/** One statement's use of one sink tree. Only the branches that its senders take get rules. */
class TaggedTree {
  /** By vertex, what its bridge does next; and the tag that leads there, once something does. */
  private readonly nexts: (Next | undefined)[];
  private readonly tags: Int16Array;
  private readonly hairpins = new Set<number>();
  private arrivalTag = 0;

  constructor(
    private readonly fabric: Fabric,
    private readonly graph: ProductGraph,
    private readonly steps: Step[],
    private readonly statement: number,
  ) {
    this.nexts = new Array<Next | undefined>(steps.length);
    this.tags = new Int16Array(steps.length);
  }

  /** The vertex where the packet leaves its node: the same one, unless functions are applied first. */
  private settle(vertex: number): number {
    while (this.steps[vertex] < 0 && this.steps[vertex] !== ARRIVED)
      vertex = this.graph.follow(vertex, this.steps[vertex]);
    return vertex;
  }

  /** The vertex at the next bridge, or -1 where this bridge delivers, or the next one does at once. */
  private after(vertex: number): number {
    const arc = this.steps[vertex];
    if (arc === ARRIVED || !this.graph.canCarry(this.fabric.network.head[arc])) return -1;
    const reached = this.settle(this.graph.follow(vertex, arc));
    return this.steps[reached] === ARRIVED &&
      this.fabric.network.isHost(this.fabric.network.head[arc])
      ? -1
      : reached;
  }

  /** What the first bridge does with a packet that enters the graph at this vertex. */
  enter(start: number, isLeafVertex: boolean): Next {
    const first = isLeafVertex ? this.after(this.settle(start)) : this.settle(start);
    const known = this.nexts[first];
    if (known) return known;
    // Down to where the rules already are, then back up, since each rule names the next one's tag.
    const branch: number[] = [];
    let below = first;
    for (; below >= 0 && !this.nexts[below]; below = this.after(below)) branch.push(below);
    for (const vertex of branch.reverse()) {
      this.nexts[vertex] = this.towards(this.steps[vertex], below);
      below = vertex;
    }
    return this.nexts[first]!;
  }

  private towards(arc: Step, target: number): Next {
    const { fabric, statement } = this;
    const { network } = fabric;
    if (arc === ARRIVED) return 'deliver';
    const node = network.head[arc];
    if (target < 0 && network.uplink[node] >= 0) return 'deliver';
    const { rules } = fabric.bridge(node);
    const next = target < 0 ? 'deliver' : this.nexts[target]!;
    let tag = target < 0 ? this.arrivalTag : this.tags[target];
    if (tag === 0) {
      tag = fabric.newTreeTag(node);
      if (target < 0) this.arrivalTag = tag;
      else this.tags[target] = tag;
      rules.push(transitRule(tag, undefined, next, statement));
    }
    const inPort = network.portOf(arc ^ 1);
    if (next !== 'deliver' && next.port === inPort && !this.hairpins.has(target)) {
      this.hairpins.add(target);
      rules.push(transitRule(tag, inPort, next, statement));
    }
    return hop(network.portOf(arc), tag);
  }
}

interface Destination {
  match: Match;
  router: Router;
  tree: TaggedTree;
  /** By bridge, what its rule for all its senders does. */
  shared: (Next | undefined)[];
}

/** The rules of a best-effort statement. */
export function addTreeRules(
  fabric: Fabric,
  routers: Routers,
  { blocks, caps }: PlannedStatement,
  statement: number,
): void {
  const { endpoints } = fabric;
  const trees = new Map<Step[], TaggedTree>();
  const destinations: Destination[] = [];
  const treeTo = (router: Router, node: number): TaggedTree => {
    const steps = router.treeTo(node);
    return getOrCreate(trees, steps, () => new TaggedTree(fabric, router.graph, steps, statement));
  };
  const destination = (dst: number, router: Router): Destination => {
    const to = endpoints[dst];
    fabric.bridge(to.bridge).rules.push(deliverRule(statement, to));
    return {
      match: { metadata: metadataOf(statement), eth_dst: to.mac },
      router,
      tree: treeTo(router, to.node),
      shared: [],
    };
  };
  const bridgeNumbers = new Map<number, number>();

  // Caps by pair come in the order of the classes.
  let classes = 0;
  for (const { src, firstDst, lastDst, constraint } of blocks) {
    const router = routers.of(constraint);
    const from = endpoints[src];
    const entry = router.entry(from.node);
    const startsAtLeaf = entry.arc < 0 && from.bridge !== from.node;
    const { rules } = fabric.bridge(from.bridge);
    const bridge = getOrCreate(bridgeNumbers, from.bridge, () => bridgeNumbers.size);
    for (let dst = firstDst; dst <= lastDst; dst++) {
      const to = (destinations[dst] ??= destination(dst, router));
      const tree = to.router === router ? to.tree : treeTo(router, endpoints[dst].node);
      const next = tree.enter(entry.vertex, startsAtLeaf);
      const cap = caps[classes++];
      const meter = cap?.dst === undefined ? undefined : fabric.addMeter(from.bridge, cap.maxBps);
      const isOwn = meter !== undefined || (next !== 'deliver' && next.port === from.port);
      if (!isOwn && to.shared[bridge] === undefined)
        rules.push(ingressRule(to.match, (to.shared[bridge] = next)));
      else if (isOwn || to.shared[bridge] !== next)
        rules.push(ingressRule({ in_port: from.port, ...to.match }, next, meter));
    }
  }
}
