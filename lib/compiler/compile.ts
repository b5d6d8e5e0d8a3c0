import { listOf } from '@/lib/common/words';
import type { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';
import { analyze, nextAllocation, type Analysis, type Misfit } from './analyze';
import type { Allocation } from './localize';
import { askedRates, localRates, type LocalRates } from './localize/local-rates';
import type { CompileOptions } from './options';
import type { Plan, Step } from './plan';
import { provision } from './provision';
import type { Demand } from './provision/problem';
import type { Routers } from './router';

export interface Compiled {
  status: 'optimal' | 'feasible';
  value: number;
  bound: number;
  plan: Plan;
  analysis: Analysis;
  routers: Routers;
  /** By statement. */
  rates: LocalRates[];
}

export interface Refused {
  status: 'invalid' | 'infeasible' | 'unknown';
}

function demandsOf(rates: LocalRates[], routers: Routers): Demand[] {
  const { hosts } = routers.network;
  return rates.flatMap(({ guarantees }) =>
    guarantees.map(({ src, dst, minBps, constraint }) => ({
      router: routers.of(constraint),
      src: hosts[src],
      dst: hosts[dst],
      bps: minBps,
    })),
  );
}

function assemble(
  { policy, classification }: Analysis,
  routers: Routers,
  rates: LocalRates[],
  routes: Step[][],
): Plan {
  const trees: Plan['trees'] = {};
  const treesTaken = new Set<Step[]>();
  let nextRoute = 0;
  const statements = classification.statements.map(({ name, drops, blocks }, index) => {
    const { guarantees, caps } = rates[index];
    for (const { constraint, firstDst, lastDst } of drops || guarantees.length > 0 ? [] : blocks) {
      const router = routers.of(constraint);
      for (let dst = firstDst; dst <= lastDst; dst++) {
        const node = routers.network.hosts[dst];
        const tree = router.treeTo(node);
        if (!treesTaken.has(tree)) treesTaken.add((trees[router.goal(node).treeKey] = tree));
      }
    }
    const paths = guarantees.map(({ src, dst, minBps, constraint }) => ({
      src,
      dst,
      minBps,
      constraint,
      steps: routes[nextRoute++],
    }));
    return { name, drops, blocks, caps: drops ? [] : caps, paths };
  });
  return {
    version: 1,
    packets: policy.space.store(classification.packetSets),
    constraints: classification.constraints.all,
    statements,
    trees,
  };
}

function misfitOf({ classification }: Analysis, rates: LocalRates[]): Misfit {
  const guaranteed = [...rates.keys()].filter((index) => rates[index].guarantees.length > 0);
  const statements = guaranteed.map((index) => classification.statements[index]);
  return {
    statements: new Set(guaranteed),
    span: statements[0].span,
    message: `the links cannot carry the guarantees of ${listOf(statements.map(({ title }) => title))}\nlower them, or allow more paths`,
  };
}

/** Compiles the reporter's text. A refusal's reasons are in the reporter. */
export async function compile(
  reporter: Reporter,
  topology: Topology,
  options: CompileOptions,
): Promise<Compiled | Refused> {
  const deadline = performance.now() + options.timeLimitSeconds * 1000;
  const analysis = analyze(reporter, topology, (stage) => options.onProgress?.({ stage }));
  if (typeof analysis === 'string') return { status: analysis };
  const { classification, localizer } = analysis;
  const routers = analysis.routers!;

  options.onProgress?.({ stage: 'provision' });
  let misfit: Misfit | undefined;
  let allocation: Allocation | undefined = analysis.allocation;
  while (allocation) {
    const allocated = allocation.rates;
    const rates = classification.statements.map((statement, index) =>
      localRates(statement, askedRates(statement, allocated.get(index))),
    );
    const problem = {
      network: routers.network,
      demands: demandsOf(rates, routers),
      objective: options.objective,
    };
    const outcome = await provision(problem, deadline, options.onProgress);
    if (outcome.status === 'unknown') {
      reporter.error(
        misfitOf(analysis, rates).span,
        `the time limit of ${options.timeLimitSeconds} s passed with neither a plan nor a proof that there is none\nraise the limit, or lower the guarantees`,
      );
      return outcome;
    }
    if (outcome.status !== 'infeasible') {
      localizer.reportChoices(allocation);
      const { status, value, bound, routes } = outcome;
      return {
        status,
        value,
        bound,
        plan: assemble(analysis, routers, rates, routes),
        analysis,
        routers,
        rates,
      };
    }
    const found = misfitOf(analysis, rates);
    localizer.reject(allocation, found.statements);
    allocation = nextAllocation(localizer, classification, reporter, (misfit ??= found));
  }
  return { status: localizer.gaveUp ? 'unknown' : 'infeasible' };
}
