import { matchArcs } from '@/lib/compiler/earlier-routes';
import type { Cap, GuaranteedPath, PlannedStatement } from '@/lib/compiler/plan';
import type { PlanClasses, PlannedClass } from './classes';
import { PacketComparison } from './packets';
import type { ChangeCounts, ChangeKind, ClassChanges, StatementChanges } from './report';

const MOST_STATEMENTS = 100;
const MOST_OF_A_KIND = 10;

/** Above 0 if the second allows more. At one rate, a cap for each pair allows more than a shared one. */
function capRise(before: Cap | undefined, after: Cap | undefined): number {
  if (!before || !after) return Number(!!before) - Number(!!after);
  const byPair = (cap: Cap): number => Number(cap.dst !== undefined);
  return after.maxBps - before.maxBps || byPair(after) - byPair(before);
}

const keysOf = <K>(first: Map<K, unknown>, second: Map<K, unknown>): Set<K> =>
  new Set([...first.keys(), ...second.keys()]);

class Comparison {
  private readonly packets: PacketComparison;
  private readonly arcs: Int32Array;
  /** For each earlier host, its later number, or -1. */
  private readonly hosts: number[];

  constructor(
    private readonly before: PlanClasses,
    private readonly after: PlanClasses,
  ) {
    this.packets = new PacketComparison(before.plan, after.plan);
    this.arcs = matchArcs(before.network, after.network);
    const numbers = new Map(after.hostNames.map((name, host) => [name, host]));
    this.hosts = before.hostNames.map((name) => numbers.get(name) ?? -1);
  }

  of(name: string, old?: PlannedStatement, next?: PlannedStatement): StatementChanges {
    const { before, after } = this;
    const status = old && next ? 'changed' : old ? 'removed' : 'added';
    const changes: StatementChanges = { name, status, count: 0, counts: {}, classes: [] };
    const [oldSenders, newSenders] = [before.sendersOf(old), after.sendersOf(next)];
    for (const src of keysOf(newSenders, oldSenders)) {
      const [was, is] = [oldSenders, newSenders].map(
        (senders) => senders.get(src)?.() ?? new Map<string, PlannedClass>(),
      );
      for (const dst of keysOf(is, was)) {
        const [from, to] = [was.get(dst), is.get(dst)];
        const kinds = this.kindsOf(from, to);
        if (kinds.length === 0) continue;
        changes.count++;
        for (const kind of kinds) changes.counts[kind] = (changes.counts[kind] ?? 0) + 1;
        if (kinds.every((kind) => changes.counts[kind]! > MOST_OF_A_KIND)) continue;
        const states = { before: before.stateOf(from), after: after.stateOf(to) };
        changes.classes.push({ src, dst, kinds, ...states });
      }
    }
    return changes;
  }

  private kindsOf(from: PlannedClass | undefined, to: PlannedClass | undefined): ChangeKind[] {
    const { packets, hosts } = this;
    if (!from) return [to!.route ? 'added' : 'dropped'];
    const set = packets.before[from.packets];
    const isLoss = (): boolean =>
      from.route !== undefined && !packets.staysCarried(set, hosts[from.src], hosts[from.dst]);
    if (!to) return [isLoss() ? 'dropped' : 'removed'];
    if (!from.route !== !to.route) return [to.route ? 'added' : 'dropped'];
    const kinds: ChangeKind[] = [];
    if (from.route && to.route) {
      const [guarantee, cap] = [to.route.minBps - from.route.minBps, capRise(from.cap, to.cap)];
      if (!this.isSameRoute(from.route, to.route)) kinds.push('moved');
      if (guarantee !== 0) kinds.push(guarantee > 0 ? 'guaranteeRaised' : 'guaranteeLowered');
      if (cap !== 0) kinds.push(cap > 0 ? 'capRaised' : 'capLowered');
    }
    if (set !== packets.after[to.packets]) kinds.push(isLoss() ? 'dropped' : 'packets');
    return kinds;
  }

  private isSameRoute(from: GuaranteedPath, to: GuaranteedPath): boolean {
    const applied = this.before.plan.constraints[from.constraint].automaton.functions;
    const applies = this.after.plan.constraints[to.constraint].automaton.functions;
    return (
      from.steps.length === to.steps.length &&
      from.steps.every((step, at) =>
        to.steps[at] >= 0
          ? step >= 0 && this.arcs[step] === to.steps[at]
          : step < 0 && applied[-1 - step] === applies[-1 - to.steps[at]],
      )
    );
  }
}

/** Classes are the same if their statements and their two hosts have the same names. */
export function classChanges(before: PlanClasses, after: PlanClasses): ClassChanges {
  const comparison = new Comparison(before, after);
  const [old, next] = [before, after].map(
    ({ plan }) => new Map(plan.statements.map((statement) => [statement.name, statement])),
  );
  const counts: ChangeCounts = {};
  const statements: StatementChanges[] = [];
  let omittedStatements = 0;
  for (const name of keysOf(next, old)) {
    const changes = comparison.of(name, old.get(name), next.get(name));
    if (changes.count === 0) continue;
    for (const [kind, count] of Object.entries(changes.counts) as [ChangeKind, number][])
      counts[kind] = (counts[kind] ?? 0) + count;
    if (statements.length < MOST_STATEMENTS) statements.push(changes);
    else omittedStatements++;
  }
  return { counts, statements, omittedStatements };
}
