import { getOrCreate } from '@/lib/common/maps';
import type { Plan, Step } from '../plan';
import { ARRIVED, UNREACHABLE, type Exit, type ProductGraph } from '../product-graph';
import type { Routers } from '../router';
import { Tally, type Impact } from './tally';

/** A sink tree, and the classes that follow it. Those that enter at one vertex fare alike. */
class Tree {
  readonly entering = new Map<number, Tally>();

  constructor(
    private readonly graph: ProductGraph,
    private readonly steps: readonly Step[],
    private readonly exits: readonly Exit[],
  ) {}

  /** Visits each link on the way from a vertex, with the vertex before it, until `visit` says true. */
  someLink(vertex: number, visit: (link: number, from: number) => boolean): boolean {
    const { graph, steps } = this;
    for (; steps[vertex] !== ARRIVED; vertex = graph.follow(vertex, steps[vertex])) {
      if (steps[vertex] < 0) continue;
      if (visit(steps[vertex] >> 1, vertex)) return true;
      if (!graph.canCarry(graph.network.head[steps[vertex]])) break;
    }
    return false;
  }

  /** Whether a vertex has a way that avoids a link. It ends at the first whole branch, which is mostly near. */
  hasDetour(start: number, link: number): boolean {
    const { first, other, step } = this.graph.forward;
    const reached = new Set([start]);
    for (const vertex of reached) {
      if (!this.someLink(vertex, (crossed) => crossed === link)) return true;
      if (this.exits.some((exit) => exit.vertex === vertex && exit.arc >> 1 !== link)) return true;
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++)
        if (step[edge] >> 1 !== link && this.steps[other[edge]] !== UNREACHABLE)
          reached.add(other[edge]);
    }
    return false;
  }

  /** All the vertices that have a way which avoids a link. */
  connectedWithout(link: number): Set<number> {
    const { first, other, step } = this.graph.backward;
    const exits = this.exits.filter(({ arc }) => arc >> 1 !== link);
    const reached = new Set(exits.map(({ vertex }) => vertex));
    for (const vertex of reached) {
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++)
        if (step[edge] >> 1 !== link) reached.add(other[edge]);
    }
    return reached;
  }
}

/** How one tree uses one link: the vertices that cross it, and how many classes do. */
interface Use {
  vertices: Set<number>;
  classes: number;
}

/** What each link's loss does to the classes on sink trees. It changes no route that avoids the link. */
export class TreeImpact {
  /** By link, the classes whose sender or receiver has no other. */
  private readonly ending = new Map<number, Tally>();
  private readonly uses = new Map<number, Map<Tree, Use>>();

  constructor({ statements }: Plan, routers: Routers) {
    const { hosts } = routers.network;
    const trees = new Map<string, Tree>();
    const tally = (): Tally => new Tally();
    statements.forEach(({ drops, paths, blocks }, statement) => {
      for (const { src, firstDst, lastDst, constraint } of drops || paths.length ? [] : blocks) {
        const router = routers.of(constraint);
        const entry = router.entry(hosts[src]);
        for (let dst = firstDst; dst <= lastDst; dst++) {
          const { treeKey, exits, lastArc } = router.goal(hosts[dst]);
          const plant = (): Tree => new Tree(router.graph, router.treeTo(hosts[dst]), exits);
          const { entering } = getOrCreate(trees, treeKey, plant);
          const pair = { src, dst };
          getOrCreate(entering, entry.vertex, tally).add(statement, pair);
          for (const arc of [entry.arc, lastArc])
            if (arc >= 0) getOrCreate(this.ending, arc >> 1, tally).add(statement, pair);
        }
      }
    });
    for (const tree of trees.values()) this.addUses(tree);
  }

  crosses(link: number): boolean {
    return this.ending.has(link) || this.uses.has(link);
  }

  addTo(impact: Impact, link: number): void {
    const ending = this.ending.get(link);
    if (ending) impact.cutOff.addAll(ending);
    for (const [tree, { vertices, classes }] of this.uses.get(link) ?? []) {
      impact.moved.bestEffort += classes;
      if ([...vertices].every((vertex) => tree.hasDetour(vertex, link))) continue;
      const connected = tree.connectedWithout(link);
      for (const [vertex, tally] of tree.entering) {
        if (connected.has(vertex)) continue;
        impact.cutOff.addAll(tally);
        impact.moved.bestEffort -= tally.count;
      }
    }
  }

  private addUses(tree: Tree): void {
    for (const [entry, { count }] of tree.entering) {
      const crossed = new Set<number>();
      tree.someLink(entry, (link, from) => {
        if (crossed.has(link)) return false;
        crossed.add(link);
        const byTree = getOrCreate(this.uses, link, () => new Map<Tree, Use>());
        const use = getOrCreate(byTree, tree, (): Use => ({ vertices: new Set(), classes: 0 }));
        use.vertices.add(from);
        use.classes += count;
        return false;
      });
    }
  }
}
