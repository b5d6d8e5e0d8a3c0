import type { Highs, Model } from 'highs';
import type { Step } from '../plan';
import type { Routes } from './problem';
import type { Routing } from './routing';
import { allowUntil, Columns } from './solver';

/** What overloading the links by their whole capacity costs, against an objective near 1. */
const OVERLOAD_COST = 1e3;

/** The columns before the routes'. */
const PEAK = 0;
const OVERLOAD = 1;
const FIRST_ROUTE = 2;

export interface Alternative {
  demand: number;
  route: readonly Step[];
}

export interface Relaxed {
  /** In the objective's own unit, and infinite while the routes so far overload a link. */
  value: number;
  /** By resource: what one more bit/s on it would add to the objective. */
  prices: Float64Array;
  loads: Float64Array;
  /** For each alternative, the fraction of its demand that takes it. */
  shares: Float64Array;
}

/**
 * The linear program of column generation. It starts from a base routing, and each column moves a
 * fraction of one demand to another route. So demands that stay put cost no row and no column.
 * A link's rows are counted in fractions of what it may carry.
 */
export class Master {
  readonly alternatives: Alternative[] = [];
  private readonly base: Routes;
  private readonly baseLoads: Float64Array;
  private readonly baseValue: number;
  private readonly links: { resource: number; size: number; column: number }[] = [];
  private readonly rowsOfResource: number[][];
  private readonly rowOfDemand = new Map<number, number>();

  constructor(
    private readonly routing: Routing,
    private readonly highs: Highs,
    private readonly model: Model,
  ) {
    const { gauge, problem, loads } = routing;
    const { objective, network } = problem;
    this.base = [...routing.routes];
    this.baseLoads = loads.slice();
    this.baseValue = gauge.value(loads);
    this.rowsOfResource = Array.from(loads, () => []);
    const addLink = (resource: number, size: number, column: number): void =>
      void this.rowsOfResource[resource].push(this.links.push({ resource, size, column }) - 1);
    for (const resource of gauge.contested) {
      const capacity = network.capacityBps[resource];
      if (objective !== 'shortest')
        addLink(
          resource,
          objective === 'min-max-ratio' ? this.baseValue * capacity : this.baseValue,
          PEAK,
        );
      if (objective !== 'min-max-ratio') addLink(resource, capacity, OVERLOAD);
    }
    const columns = new Columns();
    for (const own of [PEAK, OVERLOAD]) {
      this.links.forEach(({ column }, row) => column === own && columns.push(row, -1));
      columns.close();
    }
    model.options.set({ output_flag: false, presolve: 'off', simplex_strategy: 4 });
    model.passModel({
      numCols: FIRST_ROUTE,
      numRows: this.links.length,
      colCost: [this.costScale, OVERLOAD_COST * this.costScale],
      colLower: [0, 0],
      colUpper: [Infinity, Infinity],
      rowLower: this.links.map(() => -Infinity),
      rowUpper: this.links.map(
        ({ resource, size, column }) =>
          ((column === PEAK ? 0 : gauge.limit(resource, Infinity)) - loads[resource]) / size,
      ),
      matrix: columns.matrix(this.links.length),
    });
  }

  add(alternatives: Alternative[]): void {
    const { model, rowOfDemand } = this;
    const { demands, network, objective } = this.routing.problem;
    const known = rowOfDemand.size;
    for (const { demand } of alternatives)
      if (!rowOfDemand.has(demand)) rowOfDemand.set(demand, this.links.length + rowOfDemand.size);
    const added = rowOfDemand.size - known;
    if (added > 0) {
      const matrix = {
        format: 'csr',
        numRows: added,
        numCols: FIRST_ROUTE + this.alternatives.length,
        starts: new Int32Array(added + 1),
        indices: new Int32Array(),
        values: new Float64Array(),
      } as const;
      model.addRows({
        lower: new Float64Array(added).fill(-Infinity),
        upper: new Float64Array(added).fill(1),
        matrix,
      });
    }

    const columns = new Columns();
    const cost = Float64Array.from(alternatives, ({ demand, route }) => {
      const crossings = new Map<number, number>();
      let extraHops = 0;
      for (const [steps, sign] of [
        [route, 1],
        [this.base[demand], -1],
      ] as const) {
        for (const arc of steps.filter((step) => step >= 0)) {
          crossings.set(network.resource[arc], (crossings.get(network.resource[arc]) ?? 0) + sign);
          extraHops += sign;
        }
      }
      const { bps } = demands[demand];
      for (const [resource, times] of crossings) {
        if (times !== 0)
          for (const row of this.rowsOfResource[resource])
            columns.push(row, (times * bps) / this.links[row].size);
      }
      columns.push(rowOfDemand.get(demand)!, 1);
      columns.close();
      return objective === 'shortest' ? (extraHops * bps * this.costScale) / this.baseValue : 0;
    });
    const matrix = columns.matrix(this.links.length + rowOfDemand.size);
    model.addCols({
      cost,
      lower: new Float64Array(cost.length),
      upper: new Float64Array(cost.length).fill(Infinity),
      matrix,
    });
    this.alternatives.push(...alternatives);
  }

  /** Undefined if time ran out, or the solver lost its way. */
  solve(): Relaxed | undefined {
    const { model, routing, baseValue, costScale } = this;
    if (!allowUntil(model, routing.deadline)) return undefined;
    if (model.run().modelStatus !== this.highs.constants.modelStatus.optimal) return undefined;
    const { colValue, rowDual, rowValue } = model.getSolution();
    const prices = new Float64Array(this.baseLoads.length);
    const loads = this.baseLoads.slice();
    this.links.forEach(({ resource, size, column }, row) => {
      prices[resource] += (Math.max(0, -rowDual[row]) * baseValue) / (size * costScale);
      loads[resource] = this.baseLoads[resource] + (rowValue[row] + colValue[column]) * size;
    });
    const fraction =
      model.getObjectiveValue() / costScale + Number(routing.problem.objective === 'shortest');
    return {
      value: colValue[OVERLOAD] > 1e-9 ? Infinity : fraction * baseValue,
      prices,
      loads,
      shares: colValue.slice(FIRST_ROUTE),
    };
  }

  /** Each demand on the route that carries most of it. */
  round({ shares }: Relaxed): Routes {
    const routes = [...this.base];
    const largest = new Float64Array(routes.length).fill(1);
    shares.forEach((share, column) => (largest[this.alternatives[column].demand] -= share));
    shares.forEach((share, column) => {
      const { demand, route } = this.alternatives[column];
      if (share > largest[demand]) [routes[demand], largest[demand]] = [route, share];
    });
    return routes;
  }

  /** Keeps the effect of moving one small demand above the solver's tolerance. */
  private get costScale(): number {
    return this.base.length;
  }
}
