import { groupBy } from '@/lib/common/maps';
import { balance, layer, spread, type Heat } from './balance';
import { Bounds, hotCuts } from './bounds';
import { generateColumns } from './column-generation';
import { edgeFormulation, edgeModelSize } from './edge-model';
import { enumerate } from './enumerate';
import type { Alternative } from './master';
import { pathFormulation } from './path-model';
import { fits, hopCount, objectiveValue, subproblem, type Problem, type Routes } from './problem';
import { repair, shorten } from './repair';
import { Routing } from './routing';
import { select } from './selection';

/** Up to these sizes a problem is solved exactly, whatever the gap target. */
const SMALL = { demands: 24, variables: 2_500, nodes: 2_000 };

/** Past these many variables, HiGHS spends its time and memory with nothing to show for it. */
const MOST_EXACT_VARIABLES = 60_000;
const MOST_PATH_VARIABLES = 1_000;
const PATH_MODEL_NODES = 200;

/** How many times longer a repair tries, once the bound is as good as column generation makes it. */
const LAST_EFFORT = 6;
const SQUEEZE_FAILURES = 3;
const FIRST_STRIDE = 0.02;

/** Below this sharpness the fullest links say little about the bottleneck. */
const TELLING_SHARPNESS = 8;
/** By this one, the routes are roughly right, and what is left is packing. */
const LAYERING_SHARPNESS = 16;

export interface SearchOptions {
  /** In the clock of performance.now(). */
  deadline: number;
  /** Stop once the value is within this fraction of the bound. */
  gap: number;
  /** Leaves HiGHS out. */
  localOnly?: boolean;
  /** Leaves HiGHS out if there is a plan without it. */
  hurried?: boolean;
  onProgress?: (value: number, bound: number) => void;
}

interface Incumbent {
  routes: Routes;
  /** By Gauge.value. */
  value: number;
  /** Bit/s × hops, which breaks ties. */
  length: number;
}

/**
 * Works toward the best plan from both sides, cheapest means first: local search and cuts, then
 * column generation, then a MIP over the routes found, then the paper's exact model. Each step is
 * bounded by a count of its own work, so only the deadline can make two runs differ.
 */
export class Search {
  readonly routing: Routing;
  readonly bounds: Bounds;
  best?: Incumbent;
  /** What the links of hosts make the objective at least. */
  private readonly floor: number;
  private readonly minimizesPeak: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly options: SearchOptions,
  ) {
    this.routing = new Routing(problem, options.deadline);
    this.bounds = new Bounds(this.routing);
    this.minimizesPeak = problem.objective !== 'shortest';
    const { loads, gauge } = this.routing;
    this.floor = this.minimizesPeak
      ? objectiveValue(
          problem,
          loads.map((load, resource) => (gauge.isContested[resource] ? 0 : load)),
        )
      : 0;
  }

  /** The objective of the best plan, and its proven lower bound. Either may be infinite. */
  get value(): number {
    return Math.max(this.floor, this.best?.value ?? Infinity);
  }

  get bound(): number {
    return Math.min(this.value, Math.max(this.floor, this.bounds.value));
  }

  async run(): Promise<void> {
    this.keepIfBetter();
    if (!this.routing.expired) spread(this.routing);
    this.keepIfBetter();
    if (!this.isBalanced()) this.bounds.tryGatewayCuts();
    if (!this.isBalanced()) this.bounds.tryLoneDemands();
    if (!this.minimizesPeak && !this.isBalanced()) this.repairAndKeep(Infinity);
    if (!this.isBalanced() && (this.minimizesPeak || !this.best)) this.balance();
    if (!this.isSettled()) this.squeeze();
    if (!this.isSettled() && (this.minimizesPeak || !this.best))
      this.bounds.tryPacking(this.best?.value ?? Infinity);
    const { localOnly, hurried } = this.options;
    if (!localOnly && !(hurried && this.best)) await this.callSolver();
    if (!this.best) return;
    this.routing.reset(this.best.routes);
    this.shortenAndKeep();
  }

  private async callSolver(): Promise<void> {
    const { demands } = this.problem;
    const size = edgeModelSize(this.problem);
    const isSmall = demands.length <= SMALL.demands && size <= SMALL.variables;
    if (isSmall && !this.isExact() && !this.enumerate()) await this.solveExactly(0, SMALL.nodes);
    if (this.isSettled()) return;
    const alternatives = await this.relax();
    if (!this.isSettled() && !this.best) this.repairAndKeep(Infinity, LAST_EFFORT);
    if (!this.isSettled()) this.squeeze(LAST_EFFORT);
    if (!this.isSettled() && !isSmall) await this.chooseAmong(alternatives);
    if (!this.isSettled() && size <= MOST_EXACT_VARIABLES)
      await this.solveExactly(this.options.gap);
  }

  private isOver(): boolean {
    return this.bounds.value === Infinity || this.routing.expired;
  }

  /** The objective is close enough to its bound. */
  private isSettled(): boolean {
    return this.isOver() || this.value <= this.bound * (1 + this.options.gap);
  }

  /** So is the rest of the network, where a host's link fixes the objective. */
  private isBalanced(): boolean {
    return (
      this.isOver() ||
      (this.best !== undefined && this.best.value <= this.bounds.value * (1 + this.options.gap))
    );
  }

  /** Nothing is better, not even by being shorter. */
  private isExact(): boolean {
    const { best, routing } = this;
    if (this.isOver()) return true;
    if (!best || best.value > this.bounds.value) return false;
    return (
      !this.minimizesPeak ||
      best.routes.every((route, demand) => hopCount(route) === hopCount(routing.shortest[demand]))
    );
  }

  private keepIfBetter(): void {
    const { loads, routes, gauge } = this.routing;
    if (!fits(this.problem, loads)) return;
    const found = {
      routes: [...routes],
      value: gauge.value(loads),
      length: loads.reduce((sum, load) => sum + load, 0),
    };
    const { best = { value: Infinity, length: Infinity } } = this;
    if (found.value < best.value || (found.value === best.value && found.length <= best.length))
      this.best = found;
    this.report();
  }

  private report(): void {
    if (this.best) this.options.onProgress?.(this.value, this.bound);
  }

  private shortenAndKeep(): void {
    const { gauge, loads } = this.routing;
    shorten(this.routing, gauge.limits(this.minimizesPeak ? gauge.peak(loads) : Infinity));
    this.keepIfBetter();
  }

  private repairAndKeep(level: number, effort = 1): boolean {
    if (!repair(this.routing, this.routing.gauge.limits(level), effort)) return false;
    if (this.minimizesPeak) this.keepIfBetter();
    else this.shortenAndKeep();
    return true;
  }

  private balance(): void {
    const isEnough = (): boolean =>
      this.isBalanced() || (this.best !== undefined && !this.minimizesPeak);
    let isLayered = false;
    for (const heat of balance(this.routing)) {
      this.keepIfBetter();
      if (heat && heat.sharpness >= TELLING_SHARPNESS) this.boundBy(heat);
      if (isEnough()) break;
      if (!heat || heat.sharpness < LAYERING_SHARPNESS) continue;
      // Once only the balance of the rest is at stake, the last few percent are not worth the time.
      if (this.isSettled()) break;
      if (!isLayered) layer(this.routing);
      isLayered = true;
      this.keepIfBetter();
    }
    if (!this.best && !this.isOver()) this.repairAndKeep(Infinity);
    if (this.best && !this.minimizesPeak) this.shortenAndKeep();
  }

  private boundBy(heat: Heat): void {
    for (const weights of [...hotCuts(heat), heat.prices])
      if (!this.isBalanced()) this.bounds.tryWeights(weights);
    this.report();
  }

  /** Lowers the peak toward the gap target in strides, which shorten each time that one fails. */
  private squeeze(effort = 1): void {
    if (!this.minimizesPeak || !this.best) return;
    let stride = Math.min(this.best.value - this.target, this.best.value * FIRST_STRIDE);
    for (let failures = 0; failures < SQUEEZE_FAILURES && !this.isBalanced();) {
      const level = Math.max(this.target, this.best.value - stride);
      this.routing.reset(this.best.routes);
      if (this.repairAndKeep(level, effort)) continue;
      stride = (this.best.value - level) / 3;
      failures++;
    }
  }

  private get target(): number {
    return this.minimizesPeak ? this.bounds.value * (1 + 0.99 * this.options.gap) : Infinity;
  }

  private async relax(): Promise<Alternative[]> {
    const { routing, bounds, options } = this;
    if (this.best) routing.reset(this.best.routes);
    const { rounded, alternatives } = await generateColumns(
      routing,
      bounds,
      options.gap / 10,
      () => (this.report(), this.isSettled()),
    );
    if (this.isSettled()) return alternatives;
    routing.reset(rounded);
    this.keepIfBetter();
    if (!this.repairAndKeep(this.target) && !this.best) this.repairAndKeep(Infinity);
    this.squeeze();
    return alternatives;
  }

  /** A MIP in which each demand that has alternatives picks one of them, or the route that it has. */
  private async chooseAmong(alternatives: Alternative[]): Promise<void> {
    const { routing, options } = this;
    const routes = [...(this.best?.routes ?? routing.routes)];
    const offers = [...groupBy(alternatives, ({ demand }) => demand)];
    if (offers.length === 0 || alternatives.length > MOST_PATH_VARIABLES) return;
    const movable = offers.map(([demand]) => demand);
    const choices = offers.map(([demand, others]) => [
      routes[demand],
      ...others.map(({ route }) => route),
    ]);
    const { routes: chosen } = await select(
      subproblem(this.problem, routes, movable),
      pathFormulation(choices),
      {
        deadline: options.deadline,
        gap: options.gap / 4,
        nodeLimit: PATH_MODEL_NODES,
        start: this.best && choices.map(([current]) => current),
        enough: this.bounds.value * (1 + options.gap),
      },
    );
    chosen?.forEach((route, index) => (routes[movable[index]] = route));
    routing.reset(routes);
    this.keepIfBetter();
  }

  /** Says whether it got through every combination. */
  private enumerate(): boolean {
    const { routing, bounds } = this;
    const routes = enumerate(routing, bounds.value, this.best?.routes);
    if (routes === undefined) return false;
    if (routes !== 'none') routing.reset(routes);
    bounds.raiseTo(routes === 'none' ? Infinity : routing.gauge.value(routing.loads));
    this.keepIfBetter();
    return true;
  }

  private async solveExactly(gap: number, nodeLimit?: number): Promise<void> {
    const { routes, bound } = await select(this.problem, edgeFormulation(this.problem), {
      deadline: this.options.deadline,
      gap,
      nodeLimit,
      enough: gap > 0 ? this.bounds.value * (1 + gap) : undefined,
      start: this.best?.routes,
      breakTies: gap === 0,
    });
    // A plan in hand outweighs a solver that, within its tolerances, saw none.
    if (bound < Infinity || !this.best) this.bounds.raiseTo(bound);
    if (routes) this.routing.reset(routes);
    this.keepIfBetter();
  }
}
