import type { ModelData, VariableType } from 'highs';
import type { Kept } from '.';
import { edgeFormulation, edgeModelSize } from './edge-model';
import { Gauge } from './gauge';
import { fits, loadsOf, subproblem, type Problem, type Routes } from './problem';
import { shorten } from './repair';
import { Routing } from './routing';
import type { Salvage, SomeRoutes } from './salvage';
import { harmOf, MOST_DEMANDS, totalHarm } from './salvage-exactly';
import { MOST_UNITS, type Candidate } from './selection';
import { allowUntil, Columns, loadSolver } from './solver';

const MOST_VARIABLES = 5_000;

interface Choice extends Candidate {
  harm: number;
}

/** The paper's edges, and two more ways to meet a demand's first equation: to stay, and to go without. */
function choicesOf(
  edges: Candidate[],
  kept: readonly (Kept | undefined)[],
  count: number,
): Choice[] {
  return edges.flatMap((edge, index): Choice[] => {
    const { demand } = edge;
    if (edges[index - 1]?.demand === demand) return [{ ...edge, harm: 0 }];
    const [own, entries] = [kept[demand], [edge.entries[0]]];
    return [
      { ...edge, harm: harmOf(own, edge.steps, count) },
      { demand, entries, steps: [], harm: harmOf(own, undefined, count) },
      ...(own ? [{ demand, entries, steps: own.route, harm: 0 }] : []),
    ];
  });
}

/** Rates are rounded up to whole units, so what fits here does fit. */
function dataOf(problem: Problem, choices: Choice[], equations: number[], unit: number): ModelData {
  const { network, demands, background } = problem;
  const columns = new Columns();
  for (const { demand, steps, entries } of choices) {
    for (const [equation, coefficient] of entries) columns.push(equation, coefficient);
    for (const arc of steps.filter((step) => step >= 0))
      columns.add(equations.length + network.resource[arc], Math.ceil(demands[demand].bps / unit));
    columns.close();
  }
  const room = [...network.capacityBps].map((bps, arc) =>
    Math.floor((bps - background[arc]) / unit),
  );
  const numRows = equations.length + room.length;
  return {
    numCols: columns.count,
    numRows,
    colCost: choices.map(({ harm }) => harm),
    colLower: new Float64Array(columns.count),
    colUpper: choices.map(() => 1),
    rowLower: [...equations, ...room.map(() => -Infinity)],
    rowUpper: [...equations, ...room],
    matrix: columns.matrix(numRows),
    integrality: choices.map((): VariableType => 1),
  };
}

/** The solver has no reason to prefer short routes. An empty route is none. */
function tidy(problem: Problem, found: Routes, kept: readonly (Kept | undefined)[]): SomeRoutes {
  const routes = found.map((route, demand) =>
    String(route) === String(kept[demand]?.route) ? kept[demand]!.route : route,
  );
  const moved = [...routes.keys()].filter(
    (demand) => routes[demand].length > 0 && routes[demand] !== kept[demand]?.route,
  );
  const routing = new Routing(subproblem(problem, routes, moved), Infinity);
  routing.reset(moved.map((demand) => routes[demand]));
  shorten(routing, problem.network.capacityBps);
  moved.forEach((demand, at) => (routes[demand] = routing.routes[at]));
  return routes.map((route) => (route.length > 0 ? route : undefined));
}

/** A MIP, for few demands with too many routes to list. It gives `known` unless it beats it. */
export async function salvageBySolver(
  problem: Problem,
  kept: readonly (Kept | undefined)[],
  known: SomeRoutes,
  deadline: number,
): Promise<Salvage> {
  const count = problem.demands.length;
  const unproven = { routes: known, proven: false };
  if (count > MOST_DEMANDS || edgeModelSize(problem) > MOST_VARIABLES) return unproven;
  if (performance.now() >= deadline) return unproven;
  const { candidates, equations, routesOf } = edgeFormulation(problem);
  const choices = choicesOf(candidates, kept, count);
  const { grain, largestBps } = new Gauge(problem);
  const unit = grain * Math.ceil(largestBps / grain / MOST_UNITS);
  const highs = await loadSolver();
  const { modelStatus, solutionStatus } = highs.constants;
  return highs.withModel(dataOf(problem, choices, equations, unit), (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    if (!allowUntil(model, deadline)) return unproven;
    const isOptimal = model.run().modelStatus === modelStatus.optimal;
    if (model.info.get('primal_solution_status') !== solutionStatus.feasible) return unproven;
    const values = model.getSolution().colValue;
    const found = routesOf(choices.filter((_, column) => values[column] > 0.5));
    if (!fits(problem, loadsOf(problem, found))) return unproven;
    const routes = tidy(problem, found, kept);
    const isBetter = totalHarm(kept, routes) < totalHarm(kept, known);
    return { routes: isBetter ? routes : known, proven: isOptimal && unit === grain };
  });
}
