import { z } from 'zod';

/*
 * What one node has counted, under the device's own numbers. Sizes are bytes of whole frames, counted
 * up. A list leaves out what has counted nothing, and a part that could not be read is missing.
 */

const MAX_COUNTS = 1_000_000;

const count = z
  .number()
  .min(0)
  .max(2 ** 64);
const id = z.int().min(0);

/** `at` is in milliseconds on the node's own steady clock, and is compared with no other node's. */
const reading = <T>(item: z.ZodType<T>) =>
  z.strictObject({
    at: z.number(),
    counts: z
      .custom((list) => !Array.isArray(list) || list.length <= MAX_COUNTS, 'too many counts')
      .pipe(z.array(item)),
  });

/** The sum of the rules that count the same thing. */
const ruleCount = z.strictObject({
  statement: id,
  /** `blocked` is sent and dropped at once. `entered` is the rule of one class. */
  as: z.enum(['sent', 'blocked', 'entered', 'delivered']),
  /** The sender's port, for `entered`, and for `sent` where a sender's cap applies. */
  port: id.optional(),
  /** The receiver, for `entered`, and for `delivered` where the last queue is still ahead. */
  mac: id.optional(),
  bytes: count,
  /** How many they are, and the least age of the newest. These tell of a reset that `bytes` hides. */
  rules: id.optional(),
  ageMs: z.number().optional(),
});

const meterCount = z.strictObject({ id, droppedBytes: count, rateBps: count.optional() });

const portCount = z.strictObject({ port: id, receivedBytes: count, sentBytes: count });

/** Linux counts a queue's drops only in packets. */
const queueing = { id, bytes: count, packets: count, droppedPackets: count, backlogBytes: count };
const shaperCount = z.strictObject(queueing);
const queueCount = z.strictObject({ port: id, ...queueing });

const filterCount = z.strictObject({ statement: id, bytes: count });

const functionCount = z.strictObject({
  name: z.string().max(1024),
  seenPackets: count,
  droppedPackets: count,
});

export const nodeCounters = z.strictObject({
  rules: reading(ruleCount).optional(),
  /** Open vSwitch restarts a meter's count when its rate changes, so each names its rate. */
  meters: reading(meterCount).optional(),
  /** This list has every port that counts. */
  ports: reading(portCount).optional(),
  queues: reading(queueCount).optional(),
  /** Number 0 is what has no shaper. */
  shapers: reading(shaperCount).optional(),
  /** What a host's filters have dropped, which no switch saw. */
  filters: reading(filterCount).optional(),
  /** This list has every function that runs. */
  functions: reading(functionCount).optional(),
});

export type NodeCounters = z.infer<typeof nodeCounters>;
export type CounterPart = keyof NodeCounters;
export type CountOf<P extends CounterPart> = NonNullable<NodeCounters[P]>['counts'][number];

export interface Reading<T> {
  at: number;
  counts: T[];
}

export type FunctionTotal = CountOf<'functions'> & { node: string };

/** One reading of a network. */
export interface Counters {
  /** Milliseconds since the epoch. */
  at: number;
  /** By name. A node that said nothing is missing. */
  nodes: ReadonlyMap<string, NodeCounters>;
}

/** Ask every node afresh for each reading: one that is given twice makes a gap. */
export function combineCounters(
  at: number,
  readings: Iterable<readonly [node: string, counters: NodeCounters | undefined]>,
): Counters {
  const nodes = new Map<string, NodeCounters>();
  for (const [node, counters] of readings) if (counters) nodes.set(node, counters);
  return { at, nodes };
}

/** Frames since each function was installed. */
export function functionTotals({ nodes }: Counters): FunctionTotal[] {
  return [...nodes].flatMap(
    ([node, { functions }]) => functions?.counts.map((counts) => ({ node, ...counts })) ?? [],
  );
}
