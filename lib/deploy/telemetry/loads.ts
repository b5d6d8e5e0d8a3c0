import type { Counters, CountOf, NodeCounters, Reading } from './counters';
import type { Measured } from './types';

/** For the size of dropped frames, where a queue has sent none to go by. */
const FULL_FRAME_BYTES = 1514;

/** Of a queue or a shaper. */
export interface QueueLoad {
  sentBps: number;
  dropBps: number;
  backlogBytes: number;
  /** The backlog at the reading before. */
  earlierBytes: number;
  /** What it sent, dropped and added to its backlog. */
  offeredBps: number;
}

export type RuleSubject = Pick<CountOf<'rules'>, 'statement' | 'as' | 'port' | 'mac'>;

export const ruleKey = ({ statement, as, port, mac }: RuleSubject): string =>
  `${statement} ${as} ${port} ${mac}`;
export const queueKey = ({ port, id }: { port: number; id: number }): string => `${port} ${id}`;

/** How fast the counts of one list have run, by the clock of the node that counted. */
export class Growth<Count, Rate> {
  /** Those that have counted something. The rate is null where the count was reset or has gone. */
  readonly entries = new Map<string | number, { count: Count; rate: Rate | null }>();
  readonly isKnown: boolean;

  constructor(
    before: Reading<Count> | undefined,
    after: Reading<Count> | undefined,
    keyOf: (count: Count) => string | number,
    rateOf: (was: Count | undefined, is: Count, seconds: number) => Rate | null,
    private readonly idle: Rate | null,
  ) {
    this.isKnown = before !== undefined && after !== undefined && after.at > before.at;
    if (!before || !after || !this.isKnown) return;
    const { entries } = this;
    for (const count of before.counts) entries.set(keyOf(count), { count, rate: null });
    for (const count of after.counts) {
      const key = keyOf(count);
      const rate = rateOf(entries.get(key)?.count, count, (after.at - before.at) / 1000);
      entries.set(key, { count, rate });
    }
  }

  of(key: string | number): Rate | null {
    if (!this.isKnown) return null;
    const entry = this.entries.get(key);
    return entry ? entry.rate : this.idle;
  }
}

const bpsOf = (was: number, is: number, seconds: number): Measured =>
  is < was ? null : (8 * (is - was)) / seconds;

/** A rule that replaces another may take over its count, so a new one is a gap too. */
function ruleRate(was: CountOf<'rules'> | undefined, is: CountOf<'rules'>, seconds: number) {
  const hasChanged = (is.ageMs ?? Infinity) < 1000 * seconds || (was && was.rules !== is.rules);
  return hasChanged ? null : bpsOf(was?.bytes ?? 0, is.bytes, seconds);
}

/**
 * Open vSwitch counts from 0 again when a meter gets a new rate, so what it dropped just before that is
 * missed. Negotiators set rates right after a reading, and a gap would blank every second of theirs.
 */
function meterRate(was: CountOf<'meters'> | undefined, is: CountOf<'meters'>, seconds: number) {
  const earlierBytes = was && was.rateBps === is.rateBps ? was.droppedBytes : 0;
  return bpsOf(earlierBytes, is.droppedBytes, seconds);
}

function portRate(was: CountOf<'ports'> | undefined, is: CountOf<'ports'>, seconds: number) {
  if (!was || is.receivedBytes < was.receivedBytes || is.sentBytes < was.sentBytes) return null;
  return {
    receivedBps: bpsOf(was.receivedBytes, is.receivedBytes, seconds),
    sentBps: bpsOf(was.sentBytes, is.sentBytes, seconds),
  };
}

type Queueing = Omit<CountOf<'shapers'>, 'id'>;
const UNUSED: Queueing = { bytes: 0, packets: 0, droppedPackets: 0, backlogBytes: 0 };

function queueLoad(was: Queueing = UNUSED, is: Queueing, seconds: number): QueueLoad | null {
  const [bytes, packets] = [is.bytes - was.bytes, is.packets - was.packets];
  const dropped = is.droppedPackets - was.droppedPackets;
  if (bytes < 0 || packets < 0 || dropped < 0) return null;
  const droppedBytes = dropped * (packets > 0 ? bytes / packets : FULL_FRAME_BYTES);
  const offeredBytes = bytes + droppedBytes + is.backlogBytes - was.backlogBytes;
  return {
    sentBps: (8 * bytes) / seconds,
    dropBps: (8 * droppedBytes) / seconds,
    offeredBps: (8 * Math.max(0, offeredBytes)) / seconds,
    backlogBytes: is.backlogBytes,
    earlierBytes: was.backlogBytes,
  };
}

const IDLE_QUEUE = queueLoad(UNUSED, UNUSED, 1);
const idOf = ({ id }: { id: number }): number => id;

/** One node's rates, under the device's own numbers. */
export class NodeLoad {
  readonly rules: Growth<CountOf<'rules'>, number>;
  readonly meters: Growth<CountOf<'meters'>, number>;
  readonly ports: Growth<CountOf<'ports'>, Record<'receivedBps' | 'sentBps', Measured>>;
  readonly queues: Growth<CountOf<'queues'>, QueueLoad>;
  readonly shapers: Growth<CountOf<'shapers'>, QueueLoad>;
  readonly filters: Growth<CountOf<'filters'>, number>;
  /** Whether each has dropped anything. */
  readonly functions: Growth<CountOf<'functions'>, boolean>;

  constructor(was: NodeCounters = {}, is: NodeCounters = {}) {
    this.rules = new Growth(was.rules, is.rules, ruleKey, ruleRate, 0);
    this.meters = new Growth(was.meters, is.meters, idOf, meterRate, 0);
    this.ports = new Growth(was.ports, is.ports, ({ port }) => port, portRate, null);
    this.queues = new Growth(was.queues, is.queues, queueKey, queueLoad, IDLE_QUEUE);
    this.shapers = new Growth(was.shapers, is.shapers, idOf, queueLoad, IDLE_QUEUE);
    this.filters = new Growth(
      was.filters,
      is.filters,
      ({ statement }) => statement,
      (before, after, seconds) => bpsOf(before?.bytes ?? 0, after.bytes, seconds),
      0,
    );
    this.functions = new Growth(
      was.functions,
      is.functions,
      ({ name }) => name,
      (before, after) => before?.droppedPackets !== after.droppedPackets,
      null,
    );
  }
}

const SILENT = new NodeLoad();

export interface Loads {
  /** The nodes that were read this time. */
  nodes: ReadonlyMap<string, NodeLoad>;
  /** Nothing is known of any other. */
  at(node: string): NodeLoad;
}

export function loadsBetween(before: Counters | undefined, after: Counters): Loads {
  const nodes = new Map<string, NodeLoad>();
  for (const [node, is] of after.nodes) nodes.set(node, new NodeLoad(before?.nodes.get(node), is));
  return { nodes, at: (node) => nodes.get(node) ?? SILENT };
}
