import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import { SimulatedBadge } from '@/components/ui/badge';
import { formatMeasured, formatPercent } from '@/components/ui/format';
import { LinkState } from '../failures/link-state';
import { useReplan } from '../failures/use-replan';
import { useWorkbench } from '../use-workbench';
import { ConfigList } from './configs/config-list';
import { Facts, PartTitle, Section } from './facts';
import { SelectionLink } from './selection-link';
import { useUsage } from './usage/use-usage';
import { UsersTable } from './usage/users-table';

function End({ node, port }: { node: string; port: number }): ReactNode {
  return (
    <span className="block">
      <SelectionLink
        to={{ node, link: undefined }}
        className="font-medium text-accent hover:underline"
      >
        {node}
      </SelectionLink>{' '}
      port {port}
    </span>
  );
}

/** A figure, after a bar of its share of the capacity. */
function Share(props: { fraction: number; colour: string; children: string }): ReactNode {
  const { fraction, colour, children } = props;
  return (
    <span className="grid grid-cols-[minmax(0,1fr)_7.25rem] items-center gap-1.5">
      <span aria-hidden className="h-1.5 overflow-hidden rounded-full bg-hover">
        <span className={`block h-full ${colour}`} style={{ width: `${100 * fraction}%` }} />
      </span>
      <span className="whitespace-nowrap">{children}</span>
    </span>
  );
}

export function LinkFacts({ index }: { index: number }): ReactNode {
  const { network, topology, compiler, deployed, now } = useWorkbench();
  const replanned = useReplan(network.id, deployed?.replan).data?.report;
  const report = deployed?.replan ? replanned : compiler.plan?.report;
  const part = { link: index };
  const usage = useUsage(part);
  const { a, aPort, b, bPort, capacityBps, halfDuplex } = topology.links[index];
  const directions = [
    { direction: 'ab', from: 'a', title: `${a} → ${b}` },
    { direction: 'ba', from: 'b', title: `${b} → ${a}` },
  ] as const;

  const share = (bps: number | null, colour: string, rate: string): ReactNode => (
    <Share fraction={(bps ?? 0) / capacityBps} colour={colour}>
      {bps ? `${rate} · ${formatPercent(bps / capacityBps)}` : rate}
    </Share>
  );
  const reserved = (bps: number): ReactNode =>
    share(bps, 'bg-accent', bps === 0 ? 'nothing' : formatRate(bps));
  const load = (bps: number | null): ReactNode => share(bps, 'bg-load', formatMeasured(bps));

  return (
    <>
      <PartTitle>{`${a} – ${b}`}</PartTitle>
      <Facts
        rows={[
          [
            'Capacity',
            `${formatRate(capacityBps)} ${halfDuplex ? 'shared by both ways' : 'each way'}`,
          ],
          [
            'Ends',
            <>
              <End node={a} port={aPort} /> <End node={b} port={bPort} />
            </>,
          ],
        ]}
      />
      <LinkState network={network} index={index} />
      {directions.map(({ direction, from, title }) => (
        <Section key={direction} label={title} aside={now?.simulated && <SimulatedBadge />}>
          <Facts
            rows={[
              [
                'Reserved',
                report ? reserved(report.reserved[index][`${direction}Bps`]) : undefined,
              ],
              ['Load', now && load(now.links[index][`${direction}Bps`])],
            ]}
          />
          <UsersTable
            {...{ usage, part, direction }}
            senders={[{ link: index, from }]}
            label={`Users of ${title}`}
          />
        </Section>
      ))}
      <ConfigList nodes={[a, b]} />
    </>
  );
}
