import { groupBy } from '@/lib/common/maps';
import type { Bound, Rates } from '@/lib/compiler/localize/bounds';
import { sumOf } from '@/lib/compiler/localize/even-shares';
import { askedRates } from '@/lib/compiler/localize/local-rates';
import { NO_RATES, type Case, type Cluster } from '../clusters';
import type { Budget } from './budgets';
import type { LoneTerms } from './lone-terms';
import { mostCaps } from './most-caps';
import type { Side } from './sides';

/** A cluster of a formula, with the cases in which it holds. */
export interface Solved extends Cluster {
  cases: Case[];
}

/** Some clusters held to one case each. The others may take any. */
export type Assumption = ReadonlyMap<Solved, Case>;

/** The most that the child can ask of a budget, and the cases in which it does. */
export interface Asked {
  bps: number;
  cases: Map<Solved, Case>;
}

/** The rates that the child's formula and loops can give its statements. */
export class ChildRates {
  private readonly clusterOf: (Solved | undefined)[];

  constructor(
    private readonly child: Side,
    private readonly lone: LoneTerms,
    clusters: Solved[],
  ) {
    this.clusterOf = new Array(child.policy.statements.length).fill(undefined);
    for (const cluster of clusters)
      for (const statement of cluster.statements) this.clusterOf[statement] = cluster;
  }

  /** The clusters whose choice of branches bears on these budgets. */
  choicesIn(budgets: Budget[]): Solved[] {
    const all = budgets.flatMap(({ terms }) => terms.flatMap(([one]) => this.clusterOf[one] ?? []));
    return [...new Set(all)].filter(({ cases }) => cases.length > 1);
  }

  asked({ on, terms }: Budget, assumption: Assumption): Asked {
    const asked: Asked = { bps: 0, cases: new Map() };
    const tangled = terms.filter(([statement, times]) => {
      const cluster = this.clusterOf[statement];
      if (cluster && cluster.statements.length + cluster.cases.length > 2) return true;
      asked.bps += times * this.rateOf(statement, on, asked);
      return false;
    });
    for (const [cluster, own] of groupBy(tangled, ([statement]) => this.clusterOf[statement]!)) {
      const assumed = assumption.get(cluster);
      let most = -1;
      for (const one of assumed ? [assumed] : cluster.cases) {
        const guarantee = (statement: number): number => one.rates.get(statement)?.minBps ?? 0;
        const bps = on === 'maxBps' ? mostCaps(one, own) : sumOf(own, guarantee);
        if (bps > most) asked.cases.set(cluster, one);
        most = Math.max(most, bps);
      }
      asked.bps += most;
    }
    // Parts of a guarantee are fractions here, and need not add up exactly.
    return { ...asked, bps: Math.ceil(asked.bps - 1e-4) };
  }

  rateOf(statement: number, on: keyof Rates, asked: Asked): number {
    const one = this.caseOf(statement, asked);
    if (one) return (one.rates.get(statement) ?? NO_RATES)[on];
    return (
      this.lone[on][statement]?.bps ??
      askedRates(this.child.policy.statements[statement], NO_RATES)[on]
    );
  }

  /** The last term that gives a statement this rate. */
  boundOn(statement: number, on: keyof Rates, asked: Asked): Bound | undefined {
    return (
      this.lone[on][statement] ??
      this.caseOf(statement, asked)?.bounds.findLast(
        (bound) => bound.on === on && bound.terms.some(([one]) => one === statement),
      )
    );
  }

  private caseOf(statement: number, { cases }: Asked): Case | undefined {
    const cluster = this.clusterOf[statement];
    return cluster && (cases.get(cluster) ?? cluster.cases[0]);
  }
}
