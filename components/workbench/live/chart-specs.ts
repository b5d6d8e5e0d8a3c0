import type { Sample } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import { selectPart, selectStatement } from '../use-selection';
import type { Threshold } from './plot';
import type { ChartSpec } from './rate-chart';
import type { Running } from './use-running';

export function statementCharts({ compilation }: Running, selected?: string): ChartSpec[] {
  return compilation.report.statements.map(({ name, minBps, maxBps, drops }, index) => {
    // Samples of an earlier deployment may hold the statement at another index.
    const rates = ({ statements }: Sample): Sample['statements'][number] | undefined =>
      statements[index]?.name === name
        ? statements[index]
        : statements.find((each) => each.name === name);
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
        { label: 'Delivered', read: (sample) => rates(sample)?.deliveredBps },
        { label: 'Sent', read: (sample) => rates(sample)?.sentBps },
      ],
      thresholds,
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
        { label: `${a} → ${b}`, read: ({ links }) => links[link]?.abBps },
        { label: `${a} ← ${b}`, read: ({ links }) => links[link]?.baBps },
      ],
      thresholds,
      selected: link === selected,
      onSelect: () => selectPart({ link }),
    };
    return { spec, share: Math.max(abBps, baBps) / capacityBps };
  });
  return charts.sort((p, q) => q.share - p.share).map(({ spec }) => spec);
}
