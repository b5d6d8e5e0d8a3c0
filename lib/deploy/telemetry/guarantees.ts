import type { ClassPlace } from './class-places';
import type { Layout, StatementPlace } from './layout';
import { queueKey, type Loads, type QueueLoad } from './loads';
import { total } from './measured';
import { meteredBps, sentBps, shaperLoad, sharedQueue } from './part-rates';
import type { Measurement } from './rates';
import type { Measured } from './types';

/** A guarantee is met by this much of it. */
const MET_SHARE = 0.9;
/** A queue is congested if it drops this much, or if it holds this long a wait at both readings. */
const CONGESTED = { dropShare: 0.01, waitSeconds: 0.01, leastBytes: 3 * 1514 };
/** Acknowledgements and other trickles stay below this part of a queue that they share. */
const CONTENDING_SHARE = 0.05;

/**
 * With `loss`, packets within the guarantee do not arrive. With `congestion`, they wait in a full
 * queue, and TCP has slowed down to less than it was promised.
 */
export type Cause = 'loss' | 'congestion';

export interface Verdict {
  statement: string;
  state: 'met' | 'idle' | 'unknown' | Cause;
  /** The guarantees of the classes that are sending. */
  promisedBps: number;
  deliveredBps: Measured;
}

function isCongested({ sentBps, dropBps, backlogBytes, earlierBytes }: QueueLoad): boolean {
  const standingBytes = Math.min(backlogBytes, earlierBytes);
  return (
    dropBps > CONGESTED.dropShare * sentBps ||
    standingBytes >= Math.max(CONGESTED.leastBytes, (CONGESTED.waitSeconds * sentBps) / 8)
  );
}

const isStarved = (load: QueueLoad | null | undefined, minBps: number): boolean =>
  !!load && load.sentBps < MET_SHARE * minBps && isCongested(load);

interface Sending {
  place: ClassPlace;
  /** What gets past its cap. */
  bps: number;
}

/** Where a class has no queue of its own, or the datapath ignores it, it contends with all others. */
function isCrowdedOut({ place, bps }: Sending, layout: Layout, loads: Loads): boolean {
  if (bps >= MET_SHARE * place.minBps) return false;
  return layout.ways.ofClass(place.counter!.node, place.rule!).ports.some(({ node, port }) => {
    const own = layout.ownQueue(node, port, place.statement);
    if (own && loads.at(node).queues.of(queueKey(own))?.offeredBps !== 0) return false;
    const shared = sharedQueue(layout, loads, node, port);
    return !!shared && isCongested(shared) && bps >= CONTENDING_SHARE * shared.sentBps;
  });
}

/** A function does not say whose packets it drops, and an appliance says nothing. */
function functionMayDrop({ place }: Sending, layout: Layout, loads: Loads): boolean {
  return layout.ways
    .ofClass(place.counter!.node, place.rule!)
    .functions.some(({ node, name, program }) =>
      typeof program === 'string' ? true : loads.at(node).functions.of(name) !== false,
    );
}

function judge(
  statement: StatementPlace,
  deliveredBps: Measured,
  layout: Layout,
  loads: Loads,
): Verdict {
  const { name, classes, queues } = statement;
  const sending: Sending[] = [];
  let isKnown = deliveredBps !== null;
  for (const place of classes.filter(({ rule, minBps }) => rule && minBps > 0)) {
    const [sent, metered] = [sentBps(place, loads), meteredBps(place, loads)];
    if (sent === null || metered === null) isKnown = false;
    else if (sent > metered) sending.push({ place, bps: sent - metered });
  }
  const promisedBps = total(sending.map(({ place }) => place.minBps))!;
  const owedBps = total(sending.map(({ place, bps }) => Math.min(bps, place.minBps)))!;
  const verdict = (state: Verdict['state']): Verdict => ({
    statement: name,
    state,
    promisedBps,
    deliveredBps,
  });
  if (!isKnown || deliveredBps === null) return verdict('unknown');
  if (sending.length === 0 && deliveredBps === 0) return verdict('idle');

  const isLosing = deliveredBps < MET_SHARE * owedBps;
  if (isLosing && !sending.some((one) => functionMayDrop(one, layout, loads)))
    return verdict('loss');
  const own = [
    ...queues.map((one) => [loads.at(one.node).queues.of(queueKey(one)), one.minBps] as const),
    ...classes.map((one) => [shaperLoad(one, loads), one.shaper?.minBps ?? 0] as const),
  ];
  const isHeldBack =
    own.some(([load, minBps]) => isStarved(load, minBps)) ||
    sending.some((one) => isCrowdedOut(one, layout, loads));
  if (isHeldBack) return verdict('congestion');
  const isHidden = own.some(([load]) => load === null) && deliveredBps < MET_SHARE * promisedBps;
  return verdict(isHidden ? 'unknown' : 'met');
}

/** One for each statement that has a guarantee, or had one until a link failed. */
export function judgeGuarantees(layout: Layout, { loads, rates }: Measurement): Verdict[] {
  return [...layout.statements.values()].flatMap((statement, place) =>
    statement.classes.some(({ minBps }) => minBps > 0)
      ? judge(statement, rates.statements[place].deliveredBps, layout, loads)
      : [],
  );
}
