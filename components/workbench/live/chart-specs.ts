import { formatRate } from '@/lib/common/rates';
import { total } from '@/lib/deploy/telemetry/measured';
import type { StatementRates } from '@/lib/deploy/telemetry/types';
import type { StatementReport } from '@/lib/pipeline/report';
import { selectPart, selectStatement } from '../use-selection';
import type { Threshold } from './plot';
import type { ChartSpec } from './rate-chart';
import { statementRate, type Reader, type StatementSample } from './samples';
import type { Running } from './use-running';

/** `unmet` are the statements that have an open alert. */
export function statementCharts(
  statements: Pick<StatementReport, 'name' | 'minBps' | 'maxBps' | 'drops'>[],
  unmet: string[],
  selected?: string,
): ChartSpec<StatementSample>[] {
  return statements.map(({ name, minBps, maxBps, drops }) => {
    const rate =
      (field: Exclude<keyof StatementRates, 'name'>): Reader<StatementSample> =>
      (sample) =>
        statementRate(sample, name, field);
    const thresholds: Threshold[] = [];
    if (minBps > 0) thresholds.push({ label: 'guarantee', bps: minBps });
    if (maxBps !== undefined) thresholds.push({ label: 'cap', bps: maxBps, ceiling: true });
    return {
      key: name,
      title: name,
      note: drops
        ? 'dropped'
        : thresholds.map(({ label, bps }) => `${label} ${formatRate(bps)}`).join(' · ') ||
          'best effort',
      series: [
        { label: 'Delivered', line: 'main', read: rate('deliveredBps') },
        { label: 'Sent', line: 'second', read: rate('sentBps') },
        ...(drops || maxBps !== undefined
          ? [
              {
                label: drops ? 'Filtered' : 'Over cap',
                line: 'refused' as const,
                read: rate('policyDropBps'),
              },
            ]
          : []),
        { label: 'Queue loss', line: 'lost', read: rate('queueDropBps') },
      ],
      thresholds,
      isUnmet: unmet.includes(name),
      selected: name === selected,
      onSelect: () => selectStatement(name),
    };
  });
}

/** The links with the largest share reserved come first. */
export function linkCharts({ compilation, topology }: Running, selected?: number): ChartSpec[] {
  const charts = topology.links.map(({ a, b, capacityBps }, link) => {
    const { abBps, baBps } = compilation.report.reserved[link];
    const thresholds: Threshold[] = [{ label: 'capacity', bps: capacityBps, ceiling: true }];
    if (abBps > 0) thresholds.push({ label: 'reserved →', bps: abBps });
    if (baBps > 0) thresholds.push({ label: 'reserved ←', bps: baBps });
    const spec: ChartSpec = {
      key: String(link),
      title: `${a} – ${b}`,
      note: formatRate(capacityBps),
      series: [
        { label: `${a} → ${b}`, line: 'main', read: ({ links }) => links[link]?.abBps },
        { label: `${a} ← ${b}`, line: 'second', read: ({ links }) => links[link]?.baBps },
        {
          label: 'Queue loss',
          line: 'lost',
          read: ({ links }) => links[link] && total([links[link].abDropBps, links[link].baDropBps]),
        },
      ],
      thresholds,
      selected: link === selected,
      onSelect: () => selectPart({ link }),
    };
    return { spec, share: Math.max(abBps, baBps) / capacityBps };
  });
  return charts.sort((p, q) => q.share - p.share).map(({ spec }) => spec);
}
