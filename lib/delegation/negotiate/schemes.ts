import { sum } from '@/lib/common/sum';
import { evenShares } from '@/lib/compiler/localize/even-shares';
import type { SchemeName } from '../types';

/** A sender or an account, as a scheme sees it. All are whole numbers. */
export interface Claim {
  /** What the policy gives it, which is also its weight. */
  baseBps: number;
  floorBps: number;
  ceilingBps: number;
  /** These two lie between its floor and its ceiling. */
  demandBps: number;
  currentBps: number;
}

/** A way to divide one pool. `nominalBps` is the pool's size when nothing is lent or borrowed. */
export interface Scheme {
  /** Gives each claim from its floor to its ceiling, and at most `sizeBps` in all. The floors fit. */
  divide(claims: readonly Claim[], sizeBps: number, nominalBps: number): number[];
  /** The size at which it would meet every demand, if that is not their sum. */
  need?(claims: readonly Claim[], nominalBps: number): number;
}

/** Each step of AIMD hands out this part of the pool, or cuts every claim to this part. */
const INCREASE = 0.1;
const DECREASE = 0.5;

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

type Bounds = (claim: Claim, index: number) => [low: number, high: number];

/** Water-filling: all rise in step with their bases until `mostBps` is gone. The lows always stand. */
function fill(claims: readonly Claim[], mostBps: number, boundsOf: Bounds): number[] {
  const shares = claims.map((claim, index) => {
    const [low, high] = boundsOf(claim, index);
    return { low, high, weight: Math.max(1, claim.baseBps) };
  });
  const terms = shares.map((_, index) => [index, 1] as const);
  return evenShares(shares, [{ terms, most: mostBps }]) ?? shares.map(({ low }) => low);
}

const basesOf = (claims: readonly Claim[]): number => sum(claims.map(({ baseBps }) => baseBps));

/** The compiler's split, grown or shrunk with the pool. */
const fixed: Scheme = {
  divide(claims, sizeBps, nominalBps) {
    const mostBps = Math.min(sizeBps, Math.floor(basesOf(claims) * (sizeBps / nominalBps || 0)));
    return fill(claims, mostBps, ({ floorBps, ceilingBps }) => [floorBps, ceilingBps]);
  },
  // All rise together, so the neediest decides.
  need(claims, nominalBps) {
    const level = claims
      .filter(({ demandBps, floorBps }) => demandBps > floorBps)
      .reduce((most, { demandBps, baseBps }) => Math.max(most, demandBps / baseBps), 0);
    const parts = claims.map((one) => clamp(level * one.baseBps, one.floorBps, one.ceilingBps));
    return level > 0 ? Math.ceil(sum(parts) * (nominalBps / basesOf(claims))) : 0;
  },
};

/** Demands are met from the smallest up. What is left goes to those who have least. */
const maxMin: Scheme = {
  divide(claims, sizeBps) {
    const met = fill(claims, sizeBps, ({ floorBps, demandBps }) => [floorBps, demandBps]);
    return fill(claims, sizeBps, ({ ceilingBps }, index) => [met[index], ceilingBps]);
  },
};

/** Those who want more gain a little at each step, until the pool is full and all fall back. */
const aimd: Scheme = {
  divide(claims, sizeBps) {
    const inUse = claims.map(({ currentBps, demandBps }) => Math.min(currentBps, demandBps));
    const roomBps = sizeBps - sum(inUse);
    const wantsMore = claims.some(({ currentBps, demandBps }) => demandBps > currentBps);
    if (roomBps < 0 || (roomBps === 0 && wantsMore)) {
      return fill(claims, sizeBps, ({ floorBps, currentBps, demandBps }) => [
        floorBps,
        clamp(Math.floor(currentBps * DECREASE), floorBps, demandBps),
      ]);
    }
    const increaseBps = Math.min(roomBps, Math.ceil(sizeBps * INCREASE));
    const gains = fill(claims, increaseBps, ({ demandBps }, index) => [
      0,
      demandBps - inUse[index],
    ]);
    // What is idle is taken away only as others come to need it.
    return fill(claims, sizeBps, ({ currentBps }, index) => {
      const grownBps = inUse[index] + gains[index];
      return [grownBps, Math.max(grownBps, currentBps)];
    });
  },
};

export const SCHEMES: Record<SchemeName, Scheme> = { fixed, 'max-min': maxMin, aimd };
