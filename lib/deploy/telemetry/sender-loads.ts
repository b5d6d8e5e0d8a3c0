import type { Layout } from './layout';
import type { Loads } from './loads';
import { less, total } from './measured';
import { meteredBps, sentBps, shaperLoad } from './part-rates';
import type { Measured } from './types';

/** What one host has done under one capped statement. */
export interface SenderLoad {
  /** The more of what it handed to its shaper, and what reached its meter. */
  offeredBps: Measured;
  meteredBps: Measured;
  /** What got past its cap. */
  usedBps: Measured;
}

/** No name has a line break. */
export const senderKey = (statement: string, src: string): string => `${statement}\n${src}`;

/** By `senderKey`. A sender that has a cap for each receiver gets their sum. */
export function senderLoads(layout: Layout, loads: Loads): Map<string, SenderLoad> {
  const all = new Map<string, SenderLoad>();
  for (const place of layout.classes) {
    if (!place.meter) continue;
    const key = senderKey(layout.nameOf(place.statement), place.src);
    const [sent, metered] = [sentBps(place, loads), meteredBps(place, loads)];
    const offered =
      sent === null ? null : Math.max(sent, shaperLoad(place, loads)?.offeredBps ?? 0);
    const others = all.get(key) ?? { offeredBps: 0, meteredBps: 0, usedBps: 0 };
    all.set(key, {
      offeredBps: total([others.offeredBps, offered]),
      meteredBps: total([others.meteredBps, metered]),
      usedBps: total([others.usedBps, less(sent, metered)]),
    });
  }
  return all;
}
