import type { StatementLimits } from '@/lib/api/telemetry';
import { formatRate } from '@/lib/common/rates';
import type { StatementRates } from '@/lib/deploy/telemetry/types';
import type { StatementReport } from '@/lib/pipeline/report';
import { plural } from '@/components/ui/format';
import type { ChartSpec, Series } from './chart-spec';
import type { Threshold } from './plot';
import { findNamed, statementRate, type StatementSample } from './samples';

export type ChartedStatement = Pick<StatementReport, 'name' | 'minBps' | 'maxBps' | 'drops'> &
  Partial<Pick<StatementReport, 'classes'>>;

/** Shares of a cap are rounded, so a smaller difference from it is none. */
const SAME_CAP = 0.001;

function isMoved(limits: StatementLimits | undefined): boolean {
  if (limits?.maxBps == null || limits.allowedBps === null) return false;
  return Math.abs(limits.allowedBps - limits.maxBps) > SAME_CAP * limits.maxBps;
}

/** Its lines are the rates in force. Where a negotiator has moved its cap, that is drawn too. */
export function statementSpec(
  compiled: ChartedStatement,
  samples: StatementSample[],
): ChartSpec<StatementSample> {
  const { name, drops, classes = 1 } = compiled;
  const limitsIn = (sample?: StatementSample): StatementLimits | undefined =>
    sample?.limits && findNamed(sample.limits, name);
  const { minBps, maxBps } = limitsIn(samples.at(-1)) ?? compiled;
  const thresholds: Threshold[] = [];
  if (minBps > 0) thresholds.push({ label: 'guarantee', bps: minBps });
  if (maxBps != null) thresholds.push({ label: 'cap', bps: maxBps, ceiling: true });

  const rate =
    (field: Exclude<keyof StatementRates, 'name'>) =>
    (sample: StatementSample): number | null =>
      statementRate(sample, name, field);
  const series: Series<StatementSample>[] = [
    { label: 'Delivered', line: 'main', read: rate('deliveredBps') },
    { label: 'Sent', line: 'second', read: rate('sentBps') },
  ];
  if (samples.some((sample) => isMoved(limitsIn(sample))))
    series.push({ label: 'Allowed', line: 'limit', read: (each) => limitsIn(each)?.allowedBps });
  if (drops || maxBps != null) {
    const label = drops ? 'Filtered' : 'Over cap';
    series.push({ label, line: 'refused', read: rate('policyDropBps') });
  }
  series.push({ label: 'Queue loss', line: 'lost', read: rate('queueDropBps') });

  const promises = thresholds.map(({ label, bps }) => `${label} ${formatRate(bps)}`);
  if (promises.length > 0 && classes > 1) promises[0] += ` over ${plural(classes, 'pair')}`;
  const note = drops ? 'dropped' : promises.join(' · ') || 'best effort';
  return { key: name, title: name, note, names: { Statement: name }, series, thresholds };
}

export function busyStatements(sample: StatementSample): string[] {
  return sample.statements.flatMap(({ name, sentBps }) => (sentBps ? name : []));
}
