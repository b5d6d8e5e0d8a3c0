import { getOrCreate } from '@/lib/common/maps';
import type { CountOf } from './counters';
import type { Layout, StatementPlace } from './layout';
import { queueKey, type Loads } from './loads';
import { total, whole } from './measured';
import { meteredBps, shaperLoad, sharedQueue } from './part-rates';
import type { Measured, StatementRates } from './types';

type Sums = Record<'sent' | 'blocked' | 'delivered', Measured>;
const NO_SUMS: Readonly<Sums> = { sent: 0, blocked: 0, delivered: 0 };

/** A switch counts a delivery before the queue of its last port. This is the part that gets through. */
function passingShare(
  layout: Layout,
  loads: Loads,
  node: string,
  count: CountOf<'rules'>,
): Measured {
  const port = layout.portToward(node, count.mac);
  if (port === undefined) return 1;
  const own = layout.ownQueue(node, port, count.statement);
  let queue = own && loads.at(node).queues.of(queueKey(own));
  // A datapath that ignores queues leaves the statement's own unused.
  if (queue === undefined || queue?.offeredBps === 0)
    queue = sharedQueue(layout, loads, node, port);
  if (!queue) return null;
  return queue.dropBps > 0 ? queue.sentBps / (queue.sentBps + queue.dropBps) : 1;
}

/** By statement number. Rates are added, and never counts, as each node has its own clock. */
function sumRules(layout: Layout, loads: Loads): Map<number, Sums> {
  const all = new Map<number, Sums>();
  for (const [node, { rules }] of loads.nodes) {
    for (const { count, rate } of rules.entries.values()) {
      if (count.as === 'entered' || rate === 0) continue;
      const share = count.as === 'delivered' ? passingShare(layout, loads, node, count) : 1;
      const sums = getOrCreate(all, count.statement, () => ({ ...NO_SUMS }));
      sums[count.as] = total([
        sums[count.as],
        rate === null || share === null ? null : rate * share,
      ]);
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
  const delivered = ifRead(place.deliveredAt, sums.delivered);
  const refused = total([
    ifRead(place.sentAt, sums.blocked),
    ...Array.from(place.filteredAt, (node) => loads.at(node).filters.of(index)),
  ]);
  const metered = total(classes.map((one) => meteredBps(one, loads)));
  const ownDrops = total(
    queues.map((queue) => loads.at(queue.node).queues.of(queueKey(queue))?.dropBps ?? null),
  );
  const accounted = total([delivered, metered, ownDrops]);
  const missing = admitted === null || accounted === null ? null : admitted - accounted;
  const sharedDrops = admitted && sharedDropBps(layout, loads, index, missing);
  return {
    name,
    sentBps: whole(total([admitted, refused])),
    deliveredBps: whole(delivered),
    policyDropBps: whole(total([refused, metered, ...shaperDrops(true)])),
    queueDropBps: whole(total([ownDrops, sharedDrops, ...shaperDrops(false)])),
  };
}

export function statementRates(layout: Layout, loads: Loads): StatementRates[] {
  const sums = sumRules(layout, loads);
  return Array.from(layout.statements.values(), (place) =>
    ratesOf(place, sums.get(place.index) ?? NO_SUMS, layout, loads),
  );
}
