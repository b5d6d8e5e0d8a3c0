import { listOf } from '@/lib/common/words';
import { EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE } from '@/lib/packets/fields';
import { moveOrRemoval, type Fix } from '@/lib/policy/fixes';
import { Reporter } from '@/lib/policy/reporter';
import { ResolvedPolicy, type NamedStatement } from '@/lib/policy/resolve';
import { describeExample } from '@/lib/policy/resolve/describe';
import { forEachAtom, type Predicate } from '@/lib/policy/syntax';
import { FirstMatch } from './first-match';

const MOST_NAMED = 4;

/** Undefined when a limit was passed, which has been reported. */
function matchInOrder(
  policy: ResolvedPolicy,
  unresolved = new Set<number>(),
  earlier?: FirstMatch,
): FirstMatch | undefined {
  const order = new FirstMatch(policy.space);
  for (const [index, statement] of policy.statements.entries()) {
    const added = policy.reporter.withinLimits(statement.span, () => {
      const packets = policy.packets(statement);
      if (packets === undefined) unresolved.add(index);
      order.add(packets ?? EMPTY, earlier);
      return true;
    });
    if (!added) return undefined;
  }
  return order;
}

function tests(predicate: Predicate, fields: RegExp): boolean {
  let found = false;
  forEachAtom(predicate, (atom) => (found ||= atom.kind === 'test' && fields.test(atom.field)));
  return found;
}

function testsAddress({ syntax }: NamedStatement): boolean {
  return tests(syntax.predicate, /^(eth|ip)\.(src|dst)/);
}

/** Reports statements that overlap, are hidden or match nothing. */
class OverlapFinder {
  private anywhere?: { policy: ResolvedPolicy; order: FirstMatch | undefined };

  constructor(
    private readonly policy: ResolvedPolicy,
    private readonly order: FirstMatch,
  ) {}

  check(index: number): void {
    const { order, policy } = this;
    this.checkArp(index);
    if (order.handled[index] === EMPTY) {
      if (!policy.reporter.isFull('error')) this.checkIdle(index);
    } else if (order.handled[index] !== order.matched[index] && !order.enclosesAllBefore(index)) {
      if (!policy.reporter.isFull('warning')) this.checkOverlap(index);
    }
  }

  private checkArp(index: number): void {
    const { space, statements, reporter } = this.policy;
    const { syntax, span, title } = statements[index];
    const matched = this.order.matched[index];
    if (matched === EMPTY || !tests(syntax.predicate, /^eth\.type/)) return;
    if (!space.includes(space.equal('eth.type', ETH_TYPE.arp), matched)) return;
    reporter.warning(
      span,
      `${title} has no effect, since it matches only ARP; the first switch answers that for every host that may be reached`,
    );
  }

  private checkOverlap(index: number): void {
    const { order, policy } = this;
    const { space, statements } = policy;
    const statement = statements[index];
    for (const taker of order.takers(index)) {
      if (space.includes(order.matched[index], order.handled[taker])) continue;
      if (!this.canCompare(statement, statements[taker])) continue;
      const { title } = statements[taker];
      const example = describeExample(
        policy,
        space.intersect(order.matched[index], order.handled[taker]),
      );
      policy.reporter.warning(
        statement.span,
        `${statement.title} partly overlaps ${title}, which comes first and takes the packets that match both\n` +
          `for example, ${example}\n` +
          'to say which should have them, narrow one of the two, or put a statement for both before them',
      );
      return;
    }
  }

  /** Only a topology says whether a loop's hosts have the addresses that a statement tests. */
  private canCompare(a: NamedStatement, b: NamedStatement): boolean {
    const blind = (loop: NamedStatement, other: NamedStatement): boolean =>
      loop.syntax.kind === 'loop' && testsAddress(other);
    return this.policy.scope.topology !== undefined || !(blind(a, b) || blind(b, a));
  }

  /** A statement with no packets is a mistake if it would have none on any topology. */
  private checkIdle(index: number): void {
    const { statements, reporter } = this.policy;
    const statement = statements[index];
    const anywhere = this.withoutTopology();
    const matchesAnywhere = anywhere.order?.matched[index] !== EMPTY;
    if (anywhere.order?.handled[index] === EMPTY && matchesAnywhere) {
      reporter.error(statement.span, ...whyHidden(anywhere.policy, anywhere.order, index));
    } else if (this.order.matched[index] === EMPTY) {
      const why =
        statement.syntax.kind === 'loop'
          ? 'its sets and its predicate leave none'
          : 'it matches no packet between two hosts of this topology';
      const never = statement.syntax.kind === 'statement' && !matchesAnywhere;
      reporter.warning(
        statement.span,
        never
          ? `the predicate of ${statement.title} matches no packet`
          : `${statement.title} covers no pair of hosts: ${why}`,
      );
    } else {
      const takers = firstTakers(this.order, index).map((taker) => statements[taker]);
      const picksHosts = statement.syntax.kind === 'loop' || testsAddress(statement);
      if (picksHosts && [statement, ...takers].some(({ syntax }) => syntax.kind === 'loop')) {
        reporter.error(statement.span, ...whyHidden(this.policy, this.order, index));
      } else {
        reporter.warning(
          statement.span,
          `${statement.title} covers no pair of hosts: on this topology, earlier statements take all its packets`,
        );
      }
    }
  }

  private withoutTopology(): { policy: ResolvedPolicy; order: FirstMatch | undefined } {
    if (!this.policy.scope.topology) return { policy: this.policy, order: this.order };
    if (!this.anywhere) {
      const policy = new ResolvedPolicy(
        this.policy.syntax,
        undefined,
        new Reporter(this.policy.reporter.text),
      );
      this.anywhere = { policy, order: matchInOrder(policy) };
    }
    return this.anywhere;
  }
}

/** One more than a message names, to show that there are others. */
function firstTakers(order: FirstMatch, index: number): number[] {
  const takers: number[] = [];
  for (const taker of order.takers(index)) if (takers.push(taker) > MOST_NAMED) break;
  return takers;
}

function whyHidden(policy: ResolvedPolicy, order: FirstMatch, index: number): [string, Fix[]] {
  const takers = firstTakers(order, index);
  const titles = takers
    .slice(0, MOST_NAMED)
    .sort((a, b) => a - b)
    .map((taker) => policy.statements[taker].title);
  if (takers.length > MOST_NAMED) titles.push('others');
  const who =
    titles.length > 1
      ? `${listOf(titles, titles.length)} come first and together take`
      : `${titles[0]} comes first and takes`;
  const example = describeExample(
    policy,
    policy.space.intersect(order.matched[index], order.handled[takers[0]]),
  );
  const [hidden, first] = [policy.statements[index], policy.statements[Math.min(...takers)]];
  const message =
    `${hidden.title} can never match: ${who} all its packets\n` +
    `for example, ${example} goes to ${policy.statements[takers[0]].title}\n` +
    'move it up, or remove it';
  return [message, moveOrRemoval(policy.reporter.text, hidden.syntax, first.syntax)];
}

/** The paper's pre-processor: makes the statements disjoint, and says where that may surprise. */
export function preprocess(policy: ResolvedPolicy, earlier?: FirstMatch): FirstMatch | undefined {
  const unresolved = new Set<number>();
  const order = matchInOrder(policy, unresolved, earlier);
  if (!order) return undefined;
  const finder = new OverlapFinder(policy, order);
  for (const [index, { span }] of policy.statements.entries()) {
    if (unresolved.has(index)) continue;
    if (!policy.reporter.withinLimits(span, () => (finder.check(index), true))) return undefined;
  }
  return order;
}
