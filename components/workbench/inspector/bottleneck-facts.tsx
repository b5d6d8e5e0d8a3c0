import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import { sum } from '@/lib/common/sum';
import type { BottleneckReport } from '@/lib/compiler/overload';
import type { Link, Topology } from '@/lib/topology/model';
import { Pager, usePage } from '@/components/ui/pager';
import { SeverityIcon } from '@/components/ui/states';
import { selectPart } from '../use-selection';
import { Facts, ROW_BUTTON, Section } from './facts';
import { usePointing } from './use-pointing';

interface BottleneckFactsProps {
  bottleneck: BottleneckReport;
  topology: Topology;
}

type LinkRowProps = BottleneckReport['links'][number] & Pick<Link, 'halfDuplex' | 'capacityBps'>;

function LinkRow({ link, from, to, halfDuplex, capacityBps }: LinkRowProps): ReactNode {
  const pointing = usePointing(() => ({ nodes: [from, to] }));
  return (
    <li {...pointing}>
      <button className={ROW_BUTTON} onClick={() => selectPart({ link })}>
        <span className="flex-1 truncate">
          {from} {halfDuplex ? '↔' : '→'} {to}
        </span>{' '}
        <span className="shrink-0 figures">{formatRate(capacityBps)}</span>
      </button>
    </li>
  );
}

/** Only where there are several rates to add. */
function inAll(rates: number[]): ReactNode {
  return rates.length > 1 && <span className="figures">{formatRate(sum(rates))} in all</span>;
}

/** Why the guarantees do not fit: the links that are too small, and who competes for them. */
export function BottleneckFacts({ bottleneck, topology }: BottleneckFactsProps): ReactNode {
  const links = usePage(bottleneck.links, 6);
  const statements = usePage(bottleneck.statements, 6);
  // Rounded down, so that what is said to fit does.
  const percent = Math.floor(bottleneck.fittingFraction * 1e3 + 1e-7) / 10;
  return (
    <section aria-label="Bottleneck" className="pb-2">
      <h2 className="flex gap-1.5 px-3 pt-3 pb-1.5 font-medium">
        <SeverityIcon severity="error" /> The guarantees do not fit
      </h2>
      <Facts
        rows={[
          ['Shortfall', formatRate(bottleneck.shortfallBps)],
          ['All would fit at', percent > 0 ? `${percent} % of their rates` : undefined],
        ]}
      />
      <p className="px-3 pt-1.5 text-sm text-muted">
        Lower the guarantees, add capacity, or allow other paths.
      </p>
      <Section
        label="Links that are too small"
        aside={inAll(bottleneck.links.map(({ link }) => topology.links[link].capacityBps))}
      >
        <ul aria-label="Bottleneck links">
          {links.items.map((hop) => {
            const { halfDuplex, capacityBps } = topology.links[hop.link];
            const key = `${hop.link} ${hop.from}`;
            return <LinkRow key={key} {...{ ...hop, halfDuplex, capacityBps }} />;
          })}
        </ul>
        <Pager page={links} of="links" />
      </Section>
      <Section
        label="Guarantees that need them"
        aside={inAll(bottleneck.statements.map(({ minBps }) => minBps))}
      >
        <ul aria-label="Competing statements">
          {statements.items.map(({ name, minBps }) => (
            <li key={name} className="flex h-7 items-center gap-2 px-3 text-sm">
              <span className="flex-1 truncate">{name}</span>{' '}
              <span className="shrink-0 figures">{formatRate(minBps)}</span>
            </li>
          ))}
        </ul>
        <Pager page={statements} of="statements" />
      </Section>
    </section>
  );
}
