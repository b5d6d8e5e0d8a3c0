import type { Sample } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import { total } from '@/lib/deploy/telemetry/measured';
import type { Link } from '@/lib/topology/model';
import type { ChartSpec, Subject } from './chart-spec';
import type { Threshold } from './plot';

interface Reserved {
  abBps: number;
  baBps: number;
}

export interface ChartedLink extends Subject, Reserved {
  index: number;
  link: Link;
}

/** The links with the largest share reserved come first. */
export function chartedLinks(links: Link[], reserved: Reserved[]): ChartedLink[] {
  const shareOf = ({ abBps, baBps, link }: ChartedLink): number =>
    Math.max(abBps, baBps) / link.capacityBps;
  return links
    .map((link, index) => {
      const { abBps = 0, baBps = 0 } = reserved[index] ?? {};
      return { key: String(index), title: `${link.a} – ${link.b}`, index, link, abBps, baBps };
    })
    .sort((one, other) => shareOf(other) - shareOf(one));
}

export function linkSpec(charted: ChartedLink): ChartSpec<Sample> {
  const { key, title, index, link, abBps, baBps } = charted;
  const { a, b, capacityBps } = link;
  const thresholds: Threshold[] = [{ label: 'capacity', bps: capacityBps, ceiling: true }];
  if (abBps > 0) thresholds.push({ label: 'reserved →', column: 'Reserved A to B', bps: abBps });
  if (baBps > 0) thresholds.push({ label: 'reserved ←', column: 'Reserved B to A', bps: baBps });
  const lost = ({ links: { [index]: rates } }: Sample): number | null | undefined =>
    rates && total([rates.abDropBps, rates.baDropBps]);
  return {
    ...{ key, title, thresholds },
    note: formatRate(capacityBps),
    names: { A: a, 'Port of A': link.aPort, B: b, 'Port of B': link.bPort },
    series: [
      {
        label: `${a} → ${b}`,
        column: 'A to B',
        line: 'main',
        read: ({ links }) => links[index]?.abBps,
      },
      {
        label: `${a} ← ${b}`,
        column: 'B to A',
        line: 'second',
        read: ({ links }) => links[index]?.baBps,
      },
      { label: 'Queue loss', line: 'lost', read: lost },
    ],
  };
}

export function busyLinks({ links }: Sample): string[] {
  return links.flatMap(({ abBps, baBps }, index) => (abBps || baBps ? String(index) : []));
}
