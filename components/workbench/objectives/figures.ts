import { formatRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import type { Figures } from '@/lib/pipeline/outcome';
import { formatPercent } from '@/components/ui/format';

interface Measure {
  key: keyof Figures;
  title: string;
  meaning: string;
  format(value: number): string;
}

export const MEASURES: Measure[] = [
  {
    key: 'hops',
    title: 'Hops',
    meaning: 'Of all guaranteed classes together',
    format: formatCount,
  },
  {
    key: 'totalReservedBps',
    title: 'Reserved in all',
    meaning: 'Each guarantee times its hops',
    format: formatRate,
  },
  {
    key: 'peakRatio',
    title: 'Peak ratio',
    meaning: 'The largest share of a link that is reserved',
    format: formatPercent,
  },
  {
    key: 'peakReservedBps',
    title: 'Peak reservation',
    meaning: 'The largest rate that is reserved on a link',
    format: formatRate,
  },
  {
    key: 'linksUsed',
    title: 'Links used',
    meaning: 'Those that hold a reservation',
    format: formatCount,
  },
];

/** Which values are the least. None is, while all that are known are equal. */
export function markBest(values: (number | undefined)[]): boolean[] {
  const known = values.filter((value) => value !== undefined);
  const least = Math.min(...known);
  const differ = known.some((value) => value > least);
  return values.map((value) => differ && value === least);
}
