import type { Model, VariableType } from 'highs';
import type { Step } from '../plan';
import { loadsOf, objectiveValue, type Problem } from './problem';
import { Columns, loadSolver } from './solver';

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
  routesOf(used: Candidate[]): Step[][];
}

export interface SelectionOptions {
  /** In the clock of performance.now(). */
  deadline: number;
  /** Stop once the plan is within this fraction of the bound. */
  gap: number;
  /** After the objective is met, look for the shortest routes that keep it. */
  breakTies: boolean;
  onProgress?: (value: number, bound: number) => void;
}

/** `finished` without routes means that there are none. The bound holds among the candidates. */
export interface Selection {
  routes?: Step[][];
  bound: number;
  finished: boolean;
}

/**
 * The paper's equations (2) to (5) over any formulation of routes. Rates are counted in units of
 * the largest guarantee. The last column is the peak: the greatest load, or the greatest ratio
 * scaled to a load on the largest link.
 */
class SelectionModel {
  private readonly unit: number;
  private readonly largestCapacity: number;
  private readonly lengths: number[];

  constructor(
    private readonly problem: Problem,
    private readonly formulation: Formulation,
  ) {
    const { demands, network } = problem;
    this.unit = demands.reduce((most, { bps }) => Math.max(most, bps), 1);
    this.largestCapacity = network.capacityBps.reduce((most, bps) => Math.max(most, bps), 1);
    this.lengths = formulation.candidates.map(
      ({ demand, steps }) =>
        (steps.filter((step) => step >= 0).length * demands[demand].bps) / this.unit,
    );
  }

  /** What one unit of the solver's objective is worth. */
  private get scale(): number {
    return this.problem.objective === 'min-max-ratio'
      ? this.unit / this.largestCapacity
      : this.unit;
  }

  async solve(options: SelectionOptions): Promise<Selection> {
    const highs = await loadSolver();
    return highs.withModel(this.data(), (model) => {
      model.options.set({ output_flag: false, mip_rel_gap: options.gap, mip_abs_gap: 0 });
      const run = (report?: SelectionOptions['onProgress']): Selection => {
        const { callbackType, modelStatus, solutionStatus } = highs.constants;
        for (;;) {
          model.zeroAllClocks();
          model.options.set(
            'time_limit',
            Math.max(0.01, (options.deadline - performance.now()) / 1000),
          );
          const status = model.run({
            [callbackType.mipImprovingSolution]: ({ data }) =>
              void report?.(
                data.mip_primal_bound! * this.scale,
                Math.max(0, data.mip_dual_bound!) * this.scale,
              ),
          }).modelStatus;
          const impossible =
            status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible;
          const bound = Math.max(0, Number(model.info.get('mip_dual_bound'))) * this.scale;
          if (impossible || model.info.get('primal_solution_status') !== solutionStatus.feasible) {
            return { bound, finished: impossible };
          }
          const routes = this.routesIfExact(model);
          if (routes) return { routes, bound, finished: status === modelStatus.optimal };
        }
      };
      const best = run(options.onProgress);
      if (
        !best.routes ||
        !options.breakTies ||
        this.problem.objective === 'shortest' ||
        performance.now() > options.deadline
      )
        return best;
      const value = this.valueOf(best.routes);
      this.minimizeLength(model, value);
      const shorter = run().routes;
      return shorter && this.valueOf(shorter) <= value ? { ...best, routes: shorter } : best;
    });
  }

  private valueOf(routes: Step[][]): number {
    return objectiveValue(this.problem, loadsOf(this.problem, routes));
  }

  private data(): Parameters<Model['passModel']>[0] {
    const { network, demands, objective } = this.problem;
    const { candidates, equations } = this.formulation;
    const capacityRow = equations.length;
    const peakRow = capacityRow + network.arcCount;
    const columns = new Columns();
    for (const { demand, steps, entries } of candidates) {
      for (const [equation, coefficient] of entries) columns.add(equation, coefficient);
      for (const step of steps) {
        if (step < 0) continue;
        const load = demands[demand].bps / this.unit;
        if (objective !== 'min-max-ratio') columns.add(capacityRow + network.resource[step], load);
        if (objective !== 'shortest') columns.add(peakRow + network.resource[step], load);
      }
      columns.close();
    }
    const capacities = [...network.capacityBps];
    capacities.forEach((bps, resource) =>
      columns.add(
        peakRow + resource,
        objective === 'min-max-ratio' ? -bps / this.largestCapacity : -1,
      ),
    );
    columns.close();
    const numRows = peakRow + network.arcCount;
    return {
      numCols: columns.count,
      numRows,
      colCost: objective === 'shortest' ? [...this.lengths, 0] : [...this.lengths.map(() => 0), 1],
      colLower: new Float64Array(columns.count),
      colUpper: [...candidates.map(() => 1), this.largestCapacity / this.unit],
      rowLower: [...equations, ...Array<number>(2 * network.arcCount).fill(-Infinity)],
      rowUpper: [
        ...equations,
        ...capacities.map((bps) => bps / this.unit),
        ...capacities.map(() => 0),
      ],
      matrix: columns.matrix(numRows),
      integrality: [...candidates.map((): VariableType => 1), 0],
    };
  }

  /** The solver's tolerance can overbook a link by a few bit/s. That combination is then ruled out. */
  private routesIfExact(model: Model): Step[][] | undefined {
    const { network } = this.problem;
    const { candidates } = this.formulation;
    const values = model.getSolution().colValue;
    const used = [...candidates.keys()].filter((column) => values[column] > 0.5);
    const routes = this.formulation.routesOf(used.map((column) => candidates[column]));
    const overbooked = loadsOf(this.problem, routes).findIndex(
      (load, resource) => load > network.capacityBps[resource],
    );
    if (overbooked < 0) return routes;
    const indices = used.filter((column) =>
      candidates[column].steps.some((step) => step >= 0 && network.resource[step] === overbooked),
    );
    model.addRow(-Infinity, indices.length - 1, { indices, values: indices.map(() => 1) });
    return undefined;
  }

  private minimizeLength(model: Model, value: number): void {
    const peak = this.lengths.length;
    const { colValue } = model.getSolution();
    model.changeColsCost({ kind: 'range', from: 0, to: peak }, [...this.lengths, 0]);
    model.changeColBounds(peak, 0, value / this.scale);
    model.setSolution({ colValue });
  }
}

/** Picks the candidates that meet the objective best without overbooking a link. */
export function select(
  problem: Problem,
  formulation: Formulation,
  options: SelectionOptions,
): Promise<Selection> {
  return new SelectionModel(problem, formulation).solve(options);
}
