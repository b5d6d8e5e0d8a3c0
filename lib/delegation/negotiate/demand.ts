import { sum } from '@/lib/common/sum';
import type { Demand } from '../types';
import { SCHEMES } from './schemes';
import type { Sender } from './types';

/** A sender that offers this much of its cap, or loses this much to its meter, is held back by it. */
const HELD_BACK = { ofCap: 0.95, dropShare: 0.01 };
/** Any other wants this much of what it offers, which leaves it clear of being held back. */
const HEADROOM = 1.1;
/** A demand this close to the cap is taken to be the cap, so that noise changes no device. */
const DEAD_BAND = 0.03;

/** What one sender did between two readings. */
export interface Usage {
  /** What it handed to its shaper or, if it uses none, to its meter. */
  offeredBps: number;
  /** What its meter dropped. */
  meteredBps: number;
}

/**
 * Its cap was `earlierBps` at the first reading, and nobody knows just when it changed. So it is judged
 * by the lower: to take it for held back costs others one step, and to miss that would cut its cap.
 */
export function measuredDemand(usage: Usage, earlierBps: number, capBps: number): number {
  const { offeredBps, meteredBps } = usage;
  const isFull = offeredBps > 0 && offeredBps >= HELD_BACK.ofCap * Math.min(earlierBps, capBps);
  if (isFull || meteredBps > HELD_BACK.dropShare * offeredBps) return Infinity;
  const demandBps = Math.round(offeredBps * HEADROOM);
  return Math.abs(demandBps - capBps) <= DEAD_BAND * capBps ? capBps : demandBps;
}

/**
 * Puts one statement's declared demands in place of the measured ones. A demand of all its senders
 * together is divided among those that have none of their own, max-min fairly by what was measured.
 */
export function withDeclared(senders: Sender[], demands: readonly Demand[]): Sender[] {
  if (demands.length === 0) return senders;
  const bySrc = new Map(demands.map(({ src, bps }) => [src, Math.round(bps)]));
  const together = bySrc.get(undefined);
  if (together !== undefined) {
    const leftBps = Math.max(0, together - sum(senders.map(({ src }) => bySrc.get(src) ?? 0)));
    const others = senders.filter(({ src }) => !bySrc.has(src));
    const claims = others.map(({ baseBps, demandBps, capBps }) => ({
      baseBps,
      floorBps: 0,
      ceilingBps: leftBps,
      demandBps: Math.min(leftBps, demandBps ?? capBps),
      currentBps: 0,
    }));
    const parts = SCHEMES['max-min'].divide(claims, leftBps, leftBps);
    others.forEach(({ src }, index) => bySrc.set(src, parts[index]));
  }
  return senders.map((sender) => {
    const demandBps = bySrc.get(sender.src);
    return demandBps === undefined ? sender : { ...sender, demandBps, isDeclared: true };
  });
}
