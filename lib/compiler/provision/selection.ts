import type { Highs, Model, ModelData, VariableType } from 'highs';
import type { Step } from '../plan';
import { Gauge } from './gauge';
import { hopCount, loadsOf, type Problem, type Routes } from './problem';
import { allowUntil, Columns, loadSolver } from './solver';

/** HiGHS's bound is trusted to twice its tolerance. */
const DOUBT = 2e-6;

/**
 * HiGHS proves false bounds when rates differ by less than its tolerance. So it is given whole
 * numbers, at most this large. Rounding rates down to them only loosens the problem, which keeps its
 * bound true, and each plan that it finds is checked against the exact rates.
 */
export const MOST_UNITS = 100_000;

/** Something that a demand may use, such as an edge or a whole path: one binary variable. */
export interface Candidate {
  demand: number;
  /** The arcs among these are charged when it is used. */
  steps: readonly Step[];
  /** Its entries in the equations that make a choice of candidates into routes. */
  entries: readonly (readonly [equation: number, coefficient: number])[];
}

export interface Formulation {
  candidates: Candidate[];
  /** The right-hand side of each equation. */
  equations: number[];
  routesOf(used: Candidate[]): Routes;
  /** The indexes of the candidates that make up these routes. */
  candidatesOf?(routes: Routes): number[];
}

export interface SelectionOptions {
  /** In the clock of performance.now(). */
  deadline: number;
  /** Stop once the plan is within this fraction of the solver's bound, or has a value of `enough`. */
  gap: number;
  enough?: number;
  /** Of the search tree: a limit that, unlike the deadline, is the same on every machine. */
  nodeLimit?: number;
  start?: Routes;
  /** After the objective is met, look for the shortest routes that keep it. */
  breakTies?: boolean;
}

/** The bound is on Gauge.value among the candidates, and infinite when no choice of them fits. */
export interface Selection {
  routes?: Routes;
  bound: number;
}

/**
 * The paper's equations (2) to (5) over any formulation of routes. The
 * last column is the peak: the greatest load, or the greatest ratio
 * scaled to a load on the largest link.
 */
class SelectionModel {
  private readonly gauge: Gauge;
  private readonly unit: number;
  private readonly largestCapacity: number;
  /** What one unit of the solver's objective is worth. */
  private readonly scale: number;
  private readonly lengths: number[];

  constructor(
    private readonly problem: Problem,
    private readonly formulation: Formulation,
    private readonly options: SelectionOptions,
  ) {
    const { demands, network, objective } = problem;
    this.gauge = new Gauge(problem);
    const { grain, largestBps } = this.gauge;
    this.unit = grain * Math.ceil(largestBps / grain / MOST_UNITS);
    this.largestCapacity = this.gauge.contested.reduce(
      (most, resource) => Math.max(most, network.capacityBps[resource]),
      1,
    );
    this.scale = objective === 'min-max-ratio' ? this.unit / this.largestCapacity : this.unit;
    this.lengths = formulation.candidates.map(
      ({ demand, steps }) => hopCount(steps) * this.units(demands[demand].bps),
    );
  }

  solve(highs: Highs): Selection {
    const { gap, nodeLimit, enough, start, breakTies, deadline } = this.options;
    return highs.withModel(this.data(), (model) => {
      model.options.set({
        output_flag: false,
        mip_rel_gap: gap,
        mip_abs_gap: 0,
      });
      if (nodeLimit !== undefined) model.options.set('mip_max_nodes', nodeLimit);
      if (enough !== undefined) model.options.set('objective_target', enough / this.scale);
      const best = this.run(highs, model, start);
      if (
        !best.routes ||
        !breakTies ||
        this.problem.objective === 'shortest' ||
        performance.now() > deadline
      )
        return best;

      const value = this.valueOf(best.routes);
      const peak = this.lengths.length;
      model.changeColsCost({ kind: 'range', from: 0, to: peak }, [...this.lengths, 0]);
      model.changeColBounds(peak, 0, value / this.scale);
      return { ...best, routes: this.run(highs, model, best.routes, value).routes ?? best.routes };
    });
  }

  private run(
    { constants }: Highs,
    model: Model,
    start: Routes | undefined,
    level = Infinity,
  ): Selection {
    const { modelStatus, solutionStatus } = constants;
    const used = start && this.formulation.candidatesOf?.(start);
    for (let bound = 0; ;) {
      if (!allowUntil(model, this.options.deadline)) return { bound };
      if (used) model.setSolution({ colValue: this.columnValues(used, start) });
      const status = model.run().modelStatus;
      if (status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible)
        return { bound: Infinity };

      const claimed = Number(model.info.get('mip_dual_bound'));
      if (Number.isFinite(claimed))
        bound = this.gauge.roundUp((claimed - DOUBT * Math.max(1, claimed)) * this.scale);
      if (model.info.get('primal_solution_status') !== solutionStatus.feasible) return { bound };
      const routes = this.routesWithin(model, this.gauge.limits(level));
      if (routes) return { routes, bound };
    }
  }

  private units(bps: number): number {
    return Math.floor(bps / this.unit);
  }

  private valueOf(routes: Routes): number {
    return this.gauge.value(loadsOf(this.problem, routes));
  }

  private columnValues(used: number[], routes: Routes): Float64Array {
    const values = new Float64Array(this.lengths.length + 1);
    for (const column of used) values[column] = 1;
    values[this.lengths.length] =
      this.problem.objective === 'shortest' ? 0 : this.valueOf(routes) / this.scale;
    return values;
  }

  private data(): ModelData {
    const { network, demands, objective, background } = this.problem;
    const { candidates, equations } = this.formulation;
    const { contested, isContested } = this.gauge;
    const capacityRow = equations.length;
    const peakRow = capacityRow + network.arcCount;
    const numRows = peakRow + network.arcCount;
    const columns = new Columns();
    for (const { demand, steps, entries } of candidates) {
      for (const [equation, coefficient] of entries) columns.push(equation, coefficient);
      for (const resource of steps
        .filter((step) => step >= 0)
        .map((arc) => network.resource[arc])) {
        if (!isContested[resource] || demands[demand].bps < this.unit) continue;
        columns.add(capacityRow + resource, this.units(demands[demand].bps));
        if (objective !== 'shortest')
          columns.add(peakRow + resource, this.units(demands[demand].bps));
      }
      columns.close();
    }
    const rowUpper = [...equations, ...Array<number>(2 * network.arcCount).fill(Infinity)];
    for (const resource of contested) {
      rowUpper[capacityRow + resource] = this.units(
        network.capacityBps[resource] - background[resource],
      );
      if (objective === 'shortest') continue;
      rowUpper[peakRow + resource] = -background[resource] / this.unit;
      columns.push(
        peakRow + resource,
        objective === 'min-max-ratio' ? -network.capacityBps[resource] / this.largestCapacity : -1,
      );
    }
    columns.close();
    return {
      numCols: columns.count,
      numRows,
      offset: objective === 'shortest' ? this.gauge.value(background) / this.unit : 0,
      colCost: objective === 'shortest' ? [...this.lengths, 0] : [...this.lengths.map(() => 0), 1],
      colLower: new Float64Array(columns.count),
      colUpper: [...candidates.map(() => 1), Infinity],
      rowLower: [...equations, ...Array<number>(2 * network.arcCount).fill(-Infinity)],
      rowUpper,
      matrix: columns.matrix(numRows),
      integrality: [...candidates.map((): VariableType => 1), 0],
    };
  }

  /** The solver's tolerance can pass a limit by a few bit/s. That combination is then ruled out. */
  private routesWithin(model: Model, limits: Float64Array): Routes | undefined {
    const { network } = this.problem;
    const { candidates } = this.formulation;
    const values = model.getSolution().colValue;
    const used = [...candidates.keys()].filter((column) => values[column] > 0.5);
    const routes = this.formulation.routesOf(used.map((column) => candidates[column]));
    const loads = loadsOf(this.problem, routes);
    const overloaded = this.gauge.contested.find((resource) => loads[resource] > limits[resource]);
    if (overloaded === undefined) return routes;
    const indices = used.filter((column) =>
      candidates[column].steps.some((step) => step >= 0 && network.resource[step] === overloaded),
    );
    model.addRow(-Infinity, indices.length - 1, { indices, values: indices.map(() => 1) });
    return undefined;
  }
}

/** Picks the candidates that meet the objective best without overbooking a contested link. */
export async function select(
  problem: Problem,
  formulation: Formulation,
  options: SelectionOptions,
): Promise<Selection> {
  return new SelectionModel(problem, formulation, options).solve(await loadSolver());
}
