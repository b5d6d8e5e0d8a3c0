import type { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';
import { analyze, nextAllocation, type Analysis } from './analyze';
import { assemble, problemOf } from './assemble';
import type { ClassifiedStatement } from './classify';
import { earlierRoutes, type EarlierRoute } from './earlier-routes';
import { degrade, type Losses } from './failure/degrade';
import type { Allocation } from './localize';
import { askedRates, localRates, type LocalRates } from './localize/local-rates';
import type { CompilerMemory } from './memory';
import { DEFAULT_GAP, type CompileOptions } from './options';
import { explainOverload, type Overload } from './overload';
import type { Plan } from './plan';
import { provision } from './provision';
import type { SearchOptions } from './provision/search';
import type { Routers } from './router';

export interface Compiled {
  status: 'optimal' | 'feasible';
  value: number;
  bound: number;
  plan: Plan;
  statements: ClassifiedStatement[];
  routers: Routers;
  /** By statement. */
  rates: LocalRates[];
  /** By guaranteed class, in the plan's order: its route in the plan that was to be kept. */
  earlier: (EarlierRoute | undefined)[];
  /** Only when compiled with `down`. */
  losses?: Losses;
}

export interface Refused {
  status: 'invalid' | 'infeasible' | 'unknown';
  overload?: Overload;
}

/** Each statement's rates under an allocation. */
export function ratesUnder({ classification }: Analysis, { rates }: Allocation): LocalRates[] {
  return classification.statements.map((statement, index) =>
    localRates(statement, askedRates(statement, rates.get(index))),
  );
}

/** Compiles the reporter's text. A refusal's reasons are in the reporter. */
export async function compile(
  reporter: Reporter,
  topology: Topology,
  options: CompileOptions,
  memory?: CompilerMemory,
): Promise<Compiled | Refused> {
  const { objective, onProgress, keep, down } = options;
  const search: SearchOptions = {
    deadline: performance.now() + options.timeLimitSeconds * 1000,
    gap: options.gap ?? DEFAULT_GAP,
    localOnly: options.localOnly,
    hurried: down !== undefined,
    onProgress: (value, bound) => onProgress?.({ stage: 'provision', value, bound }),
  };
  const analysis = analyze(reporter, topology, (stage) => onProgress?.({ stage }), memory);
  if (typeof analysis === 'string') return { status: analysis };
  const { classification, localizer } = analysis;
  const { statements } = classification;
  const routers = analysis.routers!;
  const { network } = routers;

  onProgress?.({ stage: 'provision' });
  let overload: Overload | undefined;
  let allocation: Allocation | undefined = analysis.allocation;
  while (allocation) {
    const rates = ratesUnder(analysis, allocation);
    // A failure changes no rate, so where the formula has choices, the whole network still makes them.
    if (down && allocation.branches.length === 0) return degrade(analysis, rates, options, search);
    const problem = problemOf(rates, routers, objective);
    const { demands } = problem;
    const earlier = keep ? earlierRoutes(keep, network, demands, statements) : [];
    const outcome = await provision(
      problem,
      search,
      earlier.map((route) => route?.kept),
    );
    if (outcome.status === 'unknown') {
      reporter.error(
        statements[demands[0].statement].span,
        whyUnknown(outcome.timedOut, options.timeLimitSeconds),
      );
      return { status: 'unknown' };
    }
    if (outcome.status !== 'infeasible') {
      localizer.reportChoices(allocation);
      if (down) return degrade(analysis, rates, options, search);
      const { status, value, bound, routes } = outcome;
      return {
        status,
        value,
        bound,
        plan: assemble(analysis, statements, routers, rates, routes),
        statements,
        routers,
        rates,
        earlier,
      };
    }
    const found = explainOverload(outcome.findBottleneck(), demands, statements, network);
    localizer.reject(allocation, found.statements);
    allocation = nextAllocation(localizer, classification, reporter, (overload ??= found));
  }
  return localizer.gaveUp ? { status: 'unknown' } : { status: 'infeasible', overload };
}

function whyUnknown(timedOut: boolean, seconds: number): string {
  return timedOut
    ? `the time limit of ${seconds} s passed with neither a plan nor a proof that there is none\nraise the limit, or lower the guarantees`
    : 'no plan was found, and there are too many guarantees to prove that there is none\nthey come close to filling the network, so lower them a little';
}
