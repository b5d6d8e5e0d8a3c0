import { LimitExceeded } from '@/lib/common/limit';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount, listOf } from '@/lib/common/words';
import { connectedGroups, type Bound, type Rates } from '@/lib/compiler/localize/bounds';
import { EMPTY } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import type { Loop } from '@/lib/policy/syntax';
import type { Case } from '../clusters';
import { inParent, type Overlaps } from './overlaps';
import type { Side, Sides } from './sides';

export const MAX_VERIFIED_PAIRS = 2_000_000;

/** What the parent allows a sum of the child's caps, or of its guarantees. */
export interface Budget {
  on: keyof Rates;
  /** The child's statements, and how many times the rate of each counts. */
  terms: Bound['terms'];
  bps: number;
  /** The parent's statements that it is about. */
  uppers: number[];
  /** What sets it, in words. */
  source: () => string;
  /** It is a guarantee, of which the child may take less. */
  isOffered?: boolean;
}

const ratedByPair = ({ policy }: Side, index: number): Loop | undefined => {
  const { syntax } = policy.statements[index];
  const isRated = syntax.kind === 'loop' && syntax.quantifier === 'foreach';
  return isRated && (syntax.min || syntax.max) ? syntax : undefined;
};

/** Restates the parent's rates as budgets over the child's statements. */
export class Budgets {
  private pairsSeen = 0;

  constructor(
    private readonly sides: Sides,
    private readonly overlaps: Overlaps,
  ) {}

  /** For the statements of one cluster of the parent's formula, in one of its cases. */
  ofCase({ bounds, rates }: Case, statements: number[]): Budget[] {
    const { reporter } = this.sides.parent.policy;
    const quote = (all: Bound[]) => (): string =>
      `the parent's ${listOf(all.map(({ span, negated }) => `${negated ? '!' : ''}${reporter.excerpt(span)}`))}`;
    const limits = bounds
      .filter(({ atMost }) => atMost)
      .map((bound) => this.over(bound.on, bound.terms, bound.bps, quote([bound])));
    const ungranted = new Set(statements);
    const granting = bounds.filter(({ on, atMost }) => on === 'minBps' && !atMost);
    const offers = connectedGroups(granting).map((group) => {
      const uppers = [...new Set(group.flatMap(({ terms }) => terms.map(([upper]) => upper)))];
      for (const upper of uppers) ungranted.delete(upper);
      const bps = uppers.reduce((sum, upper) => sum + rates.get(upper)!.minBps, 0);
      const terms = uppers.map((upper) => [upper, 1] as const);
      return { ...this.over('minBps', terms, bps, quote(group)), isOffered: true };
    });
    return [...limits, ...offers, ...[...ungranted].flatMap((upper) => this.ofStatement(upper))];
  }

  /** For a statement that no formula gives a rate: a loop has its own, and any other has none. */
  ofStatement(upper: number): Budget[] {
    const statement = this.sides.parent.policy.statements[upper];
    const { min, max } =
      statement.syntax.kind === 'loop' ? statement.syntax : ({} as Partial<Loop>);
    const source = (): string => inParent(statement);
    const limits: Pick<Budget, 'on' | 'bps' | 'isOffered'>[] = [
      { on: 'minBps', bps: min?.bps ?? 0, isOffered: true },
      ...(max ? [{ on: 'maxBps', bps: max.bps } as const] : []),
    ];
    const loop = ratedByPair(this.sides.parent, upper);
    if (!loop)
      return limits.map((one) => ({ ...this.over(one.on, [[upper, 1]], 0, source), ...one }));
    const kinds = this.kindsOfPair(upper, loop);
    return kinds.flatMap(({ pair, members }) =>
      limits.map((limit) => ({
        ...limit,
        // A statement's guarantee is split among its pairs, but one pair may use all of its cap.
        terms: members
          .filter(([lower]) => this.counts(lower, limit.on))
          .map(([lower, pairs]) => {
            const isSplit = limit.on === 'minBps' && !ratedByPair(this.sides.child, lower);
            return [lower, isSplit ? 1 / pairs : 1] as const;
          }),
        uppers: [upper],
        source: () => `${source()}, ${pair},`,
      })),
    );
  }

  /** What is dropped needs no cap. */
  private counts(lower: number, on: Budget['on']): boolean {
    return on === 'minBps' || this.sides.child.policy.statements[lower].syntax.path.kind !== 'drop';
  }

  private over(on: Budget['on'], of: Bound['terms'], bps: number, source: () => string): Budget {
    const { parent, child } = this.sides;
    const uppers = of.map(([upper]) => upper);
    const terms: [number, number][] = [];
    // A statement that stands under several of the parent's counts once, as the heaviest of them.
    const seen = of.length > 1 ? new Set<number>() : undefined;
    for (const [upper, times] of of.toSorted((a, b) => b[1] - a[1])) {
      for (const lower of this.overlaps.below[upper]) {
        if (this.counts(lower, on) && !seen?.has(lower)) terms.push([lower, times]);
        seen?.add(lower);
      }
    }
    let all: PacketSet | undefined;
    for (const term of terms) {
      const loop = ratedByPair(child, term[0]);
      if (!loop || !(on === 'minBps' ? loop.min?.bps : loop.max?.bps)) continue;
      const { space } = child.policy;
      all ??= space.unionAll(uppers.map((upper) => parent.order.handled[upper]));
      const packets = space.intersect(all, child.order.handled[term[0]]);
      term[1] *= this.pairsOf(packets, child, loop, true).length;
    }
    return { on, terms, bps, uppers, source };
  }

  /** Pairs are of one kind when the same statements of the child handle their packets. */
  private kindsOfPair(upper: number, loop: Loop): { pair: string; members: [number, number][] }[] {
    const { parent } = this.sides;
    const byPair = new Map<string, [lower: number, pairs: number][]>();
    for (const lower of this.overlaps.below[upper]) {
      const pairs = this.pairsOf(this.overlaps.packets(lower, upper), parent, loop, false);
      for (const pair of pairs) getOrCreate(byPair, pair, () => []).push([lower, pairs.length]);
    }
    const kinds = new Map<string, { pair: string; members: [number, number][] }>();
    for (const [pair, members] of byPair)
      getOrCreate(kinds, `${members}`, () => ({ pair, members }));
    return [...kinds.values()];
  }

  /** In words. With no topology they are among the loop's, where a predefined set is as one host. */
  private pairsOf(packets: PacketSet, { policy }: Side, loop: Loop, mustCount: boolean): string[] {
    const { scope, space, addressing } = policy;
    const words = (src: number, dst: number): string => {
      if (++this.pairsSeen <= MAX_VERIFIED_PAIRS)
        return `from ${scope.nameOf(src)} to ${scope.nameOf(dst)}`;
      const most = formatCount(MAX_VERIFIED_PAIRS);
      throw new LimitExceeded(
        `the rates of loops can be verified for at most ${most} pairs in all`,
      );
    };
    if (scope.topology)
      return this.overlaps
        .pairs(packets)
        .flatMap(([src, dsts]) => dsts.map((dst) => words(src, dst)));
    const [sources, destinations] = [loop.sources, loop.destinations].map((set) =>
      scope.locations(set)!,
    );
    if (mustCount && [...sources, ...destinations].some((one) => scope.predefinedKind(one)))
      throw new LimitExceeded('only a topology can tell how many pairs a loop over hosts has');
    return sources.flatMap((src, place) =>
      (loop.pairing === 'zip' ? [destinations[place]] : destinations).flatMap((dst) => {
        const name = words(src, dst);
        const pair = space.intersect(
          addressing.hosts('src', [src]),
          addressing.hosts('dst', [dst]),
        );
        const isSelf = src === dst && !scope.predefinedKind(src);
        return isSelf || space.intersect(pair, packets) === EMPTY ? [] : [name];
      }),
    );
  }
}
