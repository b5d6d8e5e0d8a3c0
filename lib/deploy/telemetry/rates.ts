import type { Counters } from './counters';
import type { Layout } from './layout';
import { loadsBetween, type Loads } from './loads';
import { classRates, linkRates, queueRates } from './part-rates';
import { statementRates } from './statement-rates';
import type { Rates } from './types';

/** Over a longer time, a mean would hide that nothing was read. */
const MAX_INTERVAL_MS = 5000;

export interface Measurement {
  /** Since the reading before, or 1 if that is of no use. */
  seconds: number;
  loads: Loads;
  /** Nothing is left out of these lists. */
  rates: Rates;
}

/** What has happened between two readings, in the names of the version that runs now. */
export function measureBetween(
  before: Counters | undefined,
  after: Counters,
  layout: Layout,
): Measurement {
  const elapsedMs = before ? after.at - before.at : 0;
  const isRecent = elapsedMs > 0 && elapsedMs <= MAX_INTERVAL_MS;
  const loads = loadsBetween(isRecent ? before : undefined, after);
  const queues = queueRates(layout, loads);
  const rates = {
    statements: statementRates(layout, loads),
    classes: layout.classes.map((place) => classRates(place, layout, loads)),
    queues,
    links: linkRates(layout, loads, queues),
  };
  return { seconds: isRecent ? elapsedMs / 1000 : 1, loads, rates };
}
