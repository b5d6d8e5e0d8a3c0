// No negotiator reports on a network that has no tenant and no scheme. Its caps stay as they were
// compiled, so the same figures can be read off its samples.
import {
  MAX_LISTED_SENDERS,
  type AllocationSample,
  type SenderAllocation,
} from '@/lib/api/allocations';
import type { Sample } from '@/lib/api/types';
import { groupBy } from '@/lib/common/maps';
import { sum } from '@/lib/common/sum';
import { least, total } from '@/lib/deploy/telemetry/measured';
import type { StatementReport } from '@/lib/pipeline/report';
import { statementRate } from '@/components/workbench/live/samples';

type Capped = Pick<StatementReport, 'name' | 'maxBps' | 'drops'>;
type Senders = Map<string, SenderAllocation>;

const sendersBySample = new WeakMap<Sample, Senders>();

/** Those that are busy and have a cap: one for all that they send, or one for each class. */
function sendersIn(sample: Sample): Senders {
  const known = sendersBySample.get(sample);
  if (known) return known;
  const senders: Senders = new Map();
  const capped = sample.classes.filter(({ maxBps }) => maxBps !== null);
  for (const [key, classes] of groupBy(capped, ({ statement, src }) => `${statement} ${src}`)) {
    const whole = classes.find(({ dst }) => dst === null);
    const parts = whole ? [whole] : classes;
    const { statement, src } = parts[0];
    senders.set(key, {
      ...{ kind: 'sender', statement, src, declared: false, demandBps: null },
      allocatedBps: sum(parts.map(({ maxBps }) => maxBps!)),
      // What is sent is counted before the meter.
      usedBps: total(
        parts.map((one) => (one.dropBps ? least(one.sentBps, one.maxBps) : one.sentBps)),
      ),
    });
  }
  sendersBySample.set(sample, senders);
  return senders;
}

/** The samples are of one deployment. Its senders are those that were busy in any of them. */
export function fixedSplit(samples: Sample[], statements: Capped[]): AllocationSample[] {
  const capped = statements.filter(({ maxBps, drops }) => maxBps !== undefined && !drops);
  const capBps = capped.length > 0 ? sum(capped.map(({ maxBps }) => maxBps!)) : null;
  const seen = new Map<string, { sender: SenderAllocation; sent: number }>();
  for (const sample of samples) {
    for (const [key, sender] of sendersIn(sample))
      seen.set(key, { sender, sent: (seen.get(key)?.sent ?? 0) + (sender.usedBps ?? 0) });
  }
  const listed = [...seen].sort(([, a], [, b]) => b.sent - a.sent).slice(0, MAX_LISTED_SENDERS);

  return samples.map((sample) => {
    const senders = sendersIn(sample);
    const idleBps = sample.partial.includes('classes') ? null : 0;
    const used =
      capBps === null
        ? statements.map(({ name, drops }) => (drops ? 0 : statementRate(sample, name, 'sentBps')))
        : [idleBps, ...Array.from(senders.values(), ({ usedBps }) => usedBps)];
    const node = {
      ...{ delegationId: null, scheme: 'fixed' as const, demandBps: null },
      ...{ shareBps: capBps, allocatedBps: capBps, usedBps: total(used) },
      members: listed.map(
        ([key, { sender }]) => senders.get(key) ?? { ...sender, usedBps: idleBps },
      ),
      unlisted: seen.size - listed.length,
    };
    return { at: sample.at, simulated: sample.simulated, nodes: [node] };
  });
}

/** The negotiator's figures, with those of the fixed split for the seconds in which it gave none. */
export function withFixedSplit(
  negotiated: AllocationSample[],
  samples: Sample[],
  statements: Capped[],
): AllocationSample[] {
  const times = new Set(negotiated.map(({ at }) => at));
  // The figures of a negotiator at work come a moment after their sample.
  const awaited = times.has(samples.at(-2)?.at ?? NaN) ? samples.at(-1) : undefined;
  const left = samples.filter((sample) => !times.has(sample.at) && sample !== awaited);
  return [...negotiated, ...fixedSplit(left, statements)].sort((a, b) => a.at - b.at);
}
