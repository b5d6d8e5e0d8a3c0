import { getOrCreate } from '@/lib/common/maps';
import { LastPorts } from './last-port';
import type { Layout, StatementPlace } from './layout';
import { queueKey, type Loads } from './loads';
import { least, less, total, whole } from './measured';
import { meteredBps, shaperLoad, sharedQueue } from './part-rates';
import type { Measured, StatementRates } from './types';

/** `unsent` is what last ports dropped without counting it. */
type Sums = Record<'sent' | 'blocked' | 'delivered' | 'unsent', Measured>;
const NO_SUMS: Readonly<Sums> = { sent: 0, blocked: 0, delivered: 0, unsent: 0 };

/** By statement number. Rates are added, and never counts, as each node has its own clock. */
function sumRules(layout: Layout, loads: Loads): Map<number, Sums> {
  const all = new Map<number, Sums>();
  for (const [node, { rules }] of loads.nodes) {
    const lastPorts = new LastPorts(layout, loads, node);
    for (const { count, rate } of rules.entries.values()) {
      if (count.as === 'entered' || rate === 0) continue;
      const passing = count.as === 'delivered' ? lastPorts.passing(count) : { share: 1 };
      const bps = rate === null || passing === null ? null : rate * passing.share;
      const sums = getOrCreate(all, count.statement, () => ({ ...NO_SUMS }));
      sums[count.as] = total([sums[count.as], bps]);
      if (passing?.isUncounted) sums.unsent = total([sums.unsent, less(rate, bps)]);
    }
  }
  return all;
}

/** A shared queue does not say whose packets it drops. They are what is missing, up to all that it dropped. */
function sharedDropBps(
  layout: Layout,
  loads: Loads,
  statement: number,
  missingBps: Measured,
): Measured {
  if (missingBps !== null && missingBps < 1) return 0;
  const dropped = total(
    layout.ways
      .ofStatement(statement)
      .ports.map(({ node, port }) => sharedQueue(layout, loads, node, port)?.dropBps ?? null),
  );
  if (dropped === 0 || dropped === null) return dropped;
  return missingBps === null ? null : Math.min(missingBps, dropped);
}

function ratesOf(place: StatementPlace, sums: Sums, layout: Layout, loads: Loads): StatementRates {
  const { name, index, queues, classes } = place;
  const ifRead = (nodes: Set<string>, bps: Measured): Measured =>
    [...nodes].every((node) => loads.at(node).rules.isKnown) ? bps : null;
  const shaperDrops = (capped: boolean): Measured[] =>
    classes
      .filter(({ shaper }) => shaper && (shaper.maxBps !== undefined) === capped)
      .map((one) => shaperLoad(one, loads)?.dropBps ?? null);

  const admitted = ifRead(place.sentAt, sums.sent);
  const refused = total([
    ifRead(place.sentAt, sums.blocked),
    ...Array.from(place.filteredAt, (node) => loads.at(node).filters.of(index)),
  ]);
  const metered = total(classes.map((one) => meteredBps(one, loads)));
  const counted = ifRead(place.deliveredAt, sums.delivered);
  const isMeteredThere = classes.some(
    (one) => one.meter && place.deliveredAt.has(one.counter!.node) && meteredBps(one, loads) !== 0,
  );
  // In Open vSwitch, even the rules that come after a bridge's meter count what it drops.
  const delivered = isMeteredThere ? least(counted, less(admitted, metered)) : counted;
  const ownDrops = total(
    queues.map((queue) => loads.at(queue.node).queues.of(queueKey(queue))?.dropBps ?? null),
  );
  const missing = less(admitted, total([delivered, metered, ownDrops, sums.unsent]));
  const sharedDrops = admitted && sharedDropBps(layout, loads, index, missing);
  return {
    name,
    sentBps: whole(total([admitted, refused])),
    deliveredBps: whole(delivered),
    policyDropBps: whole(total([refused, metered, ...shaperDrops(true)])),
    queueDropBps: whole(total([ownDrops, sums.unsent, sharedDrops, ...shaperDrops(false)])),
  };
}

export function statementRates(layout: Layout, loads: Loads): StatementRates[] {
  const sums = sumRules(layout, loads);
  return Array.from(layout.statements.values(), (place) =>
    ratesOf(place, sums.get(place.index) ?? NO_SUMS, layout, loads),
  );
}
