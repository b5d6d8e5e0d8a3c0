import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import type { BottleneckReport } from '@/lib/compiler/overload';
import type { Topology } from '@/lib/topology/model';
import { Pager, usePage } from '@/components/ui/pager';
import { selectPart } from '../use-selection';
import { Facts, Heading, ROW_BUTTON } from './facts';

interface BottleneckFactsProps {
  bottleneck: BottleneckReport;
  topology: Topology;
}

/** Why the guarantees do not fit: the links that are too small, and who competes for them. */
export function BottleneckFacts({ bottleneck, topology }: BottleneckFactsProps): ReactNode {
  const links = usePage(bottleneck.links, 6);
  const statements = usePage(bottleneck.statements, 6);
  // Rounded down, so that what is said to fit does.
  const percent = Math.floor(bottleneck.fittingFraction * 1e3 + 1e-7) / 10;
  return (
    <section aria-label="Bottleneck" className="pb-2">
      <h2 className="px-3 pt-3 pb-1.5 font-medium">The guarantees do not fit</h2>
      <Facts
        rows={[
          ['Shortfall', formatRate(bottleneck.shortfallBps)],
          ['All would fit at', percent > 0 ? `${percent} % of their rates` : undefined],
        ]}
      />
      <Heading>Links that are too small</Heading>
      <ul aria-label="Bottleneck links">
        {links.items.map(({ link, from, to }, index) => (
          <li key={index}>
            <button className={ROW_BUTTON} onClick={() => selectPart({ link })}>
              <span className="flex-1 truncate">
                {from} {topology.links[link].halfDuplex ? '↔' : '→'} {to}
              </span>{' '}
              <span className="shrink-0 figures">
                {formatRate(topology.links[link].capacityBps)}
              </span>
            </button>
          </li>
        ))}
      </ul>
      <Pager page={links} of="links" />
      <Heading>Guarantees that need them</Heading>
      <ul aria-label="Competing statements">
        {statements.items.map(({ name, minBps }) => (
          <li key={name} className="flex h-7 items-center gap-2 px-3 text-sm">
            <span className="flex-1 truncate">{name}</span>{' '}
            <span className="shrink-0 figures">{formatRate(minBps)}</span>
          </li>
        ))}
      </ul>
      <Pager page={statements} of="statements" />
      <p className="px-3 pt-3 text-sm text-muted">
        Lower the guarantees, add capacity, or allow other paths.
      </p>
    </section>
  );
}
