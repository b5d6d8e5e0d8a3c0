import { groupBy } from '@/lib/common/maps';
import type { Step } from '../plan';
import { UNREACHABLE } from '../product-graph';
import type { Problem, Routes } from './problem';
import type { Candidate, Formulation } from './selection';

/** A candidate leaves the vertex of its first equation, and enters that of its second, or the sink. */
const tailOf = ({ entries }: Candidate): number => entries[0][0];
const headOf = ({ entries }: Candidate): number | undefined => entries[1]?.[0];

function routeAlong(leaving: Map<number, Candidate[]>, source: number): Step[] {
  const routes = new Map<number, Step[]>([[source, []]]);
  // A breadth-first walk leaves out any cycle that the solver had no reason to avoid.
  for (const [vertex, route] of routes) {
    for (const edge of leaving.get(vertex) ?? []) {
      const head = headOf(edge);
      if (head === undefined) return [...route, ...edge.steps];
      if (!routes.has(head)) routes.set(head, [...route, ...edge.steps]);
    }
  }
  throw new Error('The solver broke flow conservation.');
}

/** About how many variables the formulation has. */
export function edgeModelSize({ demands }: Problem): number {
  return demands.reduce((size, { router }) => size + router.graph.forward.step.length, 0);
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

  const routesOf = (used: Candidate[]): Routes => {
    const leaving = groupBy(used, tailOf);
    return sources.map((source) => routeAlong(leaving, source));
  };
  const candidatesOf = (routes: Routes): number[] => {
    const leaving = groupBy(candidates.keys(), (index) => tailOf(candidates[index]));
    return routes.flatMap((route, demand) => {
      const used: number[] = [];
      for (let vertex: number | undefined = sources[demand], at = 0; vertex !== undefined;) {
        const continues = ({ steps, entries }: Candidate): boolean =>
          steps.every((step, offset) => step === route[at + offset]) &&
          (entries.length > 1 || at + steps.length === route.length);
        const index: number = leaving.get(vertex)!.find((one) => continues(candidates[one]))!;
        used.push(index);
        at += candidates[index].steps.length;
        vertex = headOf(candidates[index]);
      }
      return used;
    });
  };
  return { candidates, equations, routesOf, candidatesOf };
}
