import { groupBy } from '@/lib/common/maps';
import type { Step } from '../plan';
import { UNREACHABLE } from '../product-graph';
import type { Problem } from './problem';
import type { Candidate, Formulation } from './selection';

/** An edge leaves the vertex of its first equation, and enters that of its second, or the sink. */
function routeAlong(used: Candidate[], source: number): Step[] {
  const leaving = groupBy(used, ({ entries }) => entries[0][0]);
  const routes = new Map<number, Step[]>([[source, []]]);
  // A breadth-first walk leaves out any cycle that the solver had no reason to avoid.
  for (const [vertex, route] of routes) {
    for (const { steps, entries } of leaving.get(vertex) ?? []) {
      if (entries.length === 1) return [...route, ...steps];
      if (!routes.has(entries[1][0])) routes.set(entries[1][0], [...route, ...steps]);
    }
  }
  throw new Error('The solver broke flow conservation.');
}

/** The paper's formulation: one variable for each class and edge of its product graph, with equation (1). */
export function edgeFormulation({ demands }: Problem): Formulation {
  const candidates: Candidate[] = [];
  const equations: number[] = [];
  const sources = demands.map(({ router, src, dst }, demand) => {
    const { first, other, step } = router.graph.forward;
    const tree = router.treeTo(dst);
    const entry = router.entry(src);
    const { exits, lastArc } = router.goal(dst);
    const source = equations.push(1) - 1;
    const rows = new Map([[entry.vertex, equations.push(0) - 1]]);
    const arcs = (...maybe: number[]): Step[] => maybe.filter((arc) => arc >= 0);
    candidates.push({
      demand,
      steps: arcs(entry.arc),
      entries: [
        [source, 1],
        [source + 1, -1],
      ],
    });
    for (const [vertex, row] of rows) {
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        if (tree[other[edge]] === UNREACHABLE) continue;
        if (!rows.has(other[edge])) rows.set(other[edge], equations.push(0) - 1);
        candidates.push({
          demand,
          steps: [step[edge]],
          entries: [
            [row, 1],
            [rows.get(other[edge])!, -1],
          ],
        });
      }
    }
    for (const { vertex, arc } of exits) {
      if (rows.has(vertex))
        candidates.push({ demand, steps: arcs(arc, lastArc), entries: [[rows.get(vertex)!, 1]] });
    }
    return source;
  });
  const routesOf = (used: Candidate[]): Step[][] => {
    const byDemand = groupBy(used, ({ demand }) => demand);
    return sources.map((source, demand) => routeAlong(byDemand.get(demand) ?? [], source));
  };
  return { candidates, equations, routesOf };
}
