import { groupBy } from '@/lib/common/maps';
import type { ClassifiedStatement } from '../classify';
import { countClasses, type Cap, type ClassBlock, type GuaranteedPath } from '../plan';
import type { Rates } from './bounds';
import { evenShares } from './even-shares';

export type Guarantee = Omit<GuaranteedPath, 'steps'>;

/** A statement's rates as a whole, and as they are enforced: by pair of hosts and by sender. */
export interface LocalRates extends Rates {
  guarantees: Guarantee[];
  caps: Cap[];
}

/** The rates that a statement asks for: a loop's own, or those that the formula gave it. */
export function askedRates(
  { syntax }: Pick<ClassifiedStatement, 'syntax'>,
  allocated: Rates | undefined,
): Rates {
  if (syntax.kind === 'loop')
    return { minBps: syntax.min?.bps ?? 0, maxBps: syntax.max?.bps ?? Infinity };
  return allocated ?? { minBps: 0, maxBps: Infinity };
}

export function localRates({ syntax, blocks }: ClassifiedStatement, rates: Rates): LocalRates {
  return splitRates(blocks, rates, syntax.kind === 'loop' && syntax.quantifier === 'foreach');
}

/** Splits a guarantee evenly among the pairs, and a cap among the senders, unless each pair has them. */
export function splitRates(
  blocks: readonly ClassBlock[],
  { minBps, maxBps }: Rates,
  perPair = false,
): LocalRates {
  if (minBps === 0 && maxBps === Infinity) return { minBps, maxBps, guarantees: [], caps: [] };
  const count = countClasses(blocks);
  const pairs = new Array<Guarantee>(minBps > 0 || perPair ? count : 0);
  let at = 0;
  for (const { src, firstDst, lastDst, constraint } of blocks) {
    for (let dst = firstDst; dst <= lastDst && at < pairs.length; dst++) {
      // The first pairs take the remainder, so the parts add up exactly; none gets less than 1 bit/s.
      const share = Math.floor(minBps / count) + Number(at < minBps % count);
      pairs[at++] = { src, dst, constraint, minBps: perPair ? minBps : Math.max(1, share) };
    }
  }
  const guarantees = minBps > 0 ? pairs : [];
  const times = perPair ? count : 1;
  const withCaps = (caps: Cap[]): LocalRates => ({
    minBps: minBps * times,
    maxBps: maxBps * (times || 1),
    guarantees,
    caps,
  });
  if (maxBps === Infinity) return withCaps([]);
  if (perPair) return withCaps(pairs.map(({ src, dst }) => ({ src, dst, maxBps })));

  // A sender with more pairs may need more than an even share to cover its guarantees.
  const senders = [...new Set(blocks.map(({ src }) => src))];
  const bySender = groupBy(minBps < count ? [] : guarantees, ({ src }) => src);
  const shares = senders.map((src) => ({
    low: (bySender.get(src) ?? []).reduce((sum, pair) => sum + pair.minBps, 0),
    high: Infinity,
    weight: 1,
  }));
  const caps = evenShares(shares, [
    { terms: senders.map((_, index) => [index, 1]), most: maxBps },
  ])!;
  return withCaps(senders.map((src, index) => ({ src, maxBps: caps[index] })));
}
