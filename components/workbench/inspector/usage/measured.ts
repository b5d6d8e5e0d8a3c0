import type { Sample } from '@/lib/api/types';
import { getOrCreate, groupBy } from '@/lib/common/maps';
import { total } from '@/lib/deploy/telemetry/measured';
import type { ClassRates, Measured } from '@/lib/deploy/telemetry/types';
import type { Topology } from '@/lib/topology/model';

/** A direction of a link, by the end that sends. */
export interface Sender {
  link: number;
  from: 'a' | 'b';
}

export interface MeasuredUse {
  /** What a statement with a guarantee sends this way. */
  ofStatement(name: string): Measured;
  /** Statements with no guarantee share one queue, so only their sum is known. */
  bestEffort: Measured;
  /** What a class with a guarantee sends at its source. */
  ofClass(statement: string, src: string, dst: string): Measured;
}

type Listed = Pick<Sample, 'queues' | 'classes' | 'partial'>;

/** A sender that has an entry for all its classes has them counted in it. */
function sentByHost(entries: ClassRates[]): Measured {
  const whole = entries.find(({ dst }) => dst === null);
  return whole ? whole.sentBps : total(entries.map(({ sentBps }) => sentBps));
}

/** The hosts among the senders that have one link, by that link. They have no queues of their own. */
function leavesOf({ nodes, links }: Topology, senders: Sender[]): Map<number, string> {
  const hosts = new Set(nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name));
  const degrees = new Map<string, number>();
  for (const { a, b } of links) {
    for (const end of [a, b]) degrees.set(end, (degrees.get(end) ?? 0) + 1);
  }
  return new Map(
    senders
      .map(({ link, from }): [number, string] => [link, links[link][from]])
      .filter(([, name]) => hosts.has(name) && degrees.get(name) === 1),
  );
}

/** Reads from a sample what goes through some directions of links, all together. */
export function measureUse(sample: Listed, topology: Topology, senders: Sender[]): MeasuredUse {
  const missing = (list: 'queues' | 'classes'): Measured =>
    sample.partial.includes(list) ? null : 0;
  const leaves = leavesOf(topology, senders);
  const classes = groupBy(sample.classes, ({ statement }) => statement);
  const queues = new Map<string | null, Map<string, Measured>>();
  for (const { statement, link, from, sentBps } of sample.queues)
    getOrCreate(queues, statement, () => new Map()).set(`${link}${from}`, sentBps);

  function sent(statement: string | null, { link, from }: Sender): Measured {
    const queued = queues.get(statement)?.get(`${link}${from}`);
    if (queued !== undefined) return queued;
    if (statement === null || !leaves.has(link)) return missing('queues');
    const own = classes.get(statement)?.filter(({ src }) => src === leaves.get(link)) ?? [];
    return total([sentByHost(own), missing('classes')]);
  }

  return {
    ofStatement: (name) => total(senders.map((sender) => sent(name, sender))),
    bestEffort: total(senders.map((sender) => sent(null, sender))),
    ofClass(statement, src, dst) {
      const entry = classes.get(statement)?.find((one) => one.src === src && one.dst === dst);
      return entry ? entry.sentBps : missing('classes');
    },
  };
}
