import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Sample } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import type { CompileReport } from '@/lib/pipeline/report';
import { describeFunction, describeLimits } from '@/lib/topology/describe';
import type { Link, Topology, TopologyNode } from '@/lib/topology/model';
import { SimulatedBadge } from '@/components/ui/badge';
import { IconButton } from '@/components/ui/button';
import { formatMeasured, formatPercent } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { select, selectPart } from '../use-selection';
import { Facts, Heading, ROW_BUTTON } from './facts';

function Title({ children }: { children: string }): ReactNode {
  return (
    <div className="flex items-center gap-1 p-1.5 pr-3">
      <IconButton
        icon={ArrowLeft}
        label="All nodes"
        onClick={() => select({ node: undefined, link: undefined })}
      />
      <h3 className="min-w-0 font-semibold wrap-anywhere">{children}</h3>
    </div>
  );
}

function copyable(text: string | undefined): ReactNode {
  return text && <span className="font-mono select-all">{text}</span>;
}

function Functions({ node }: { node: TopologyNode }): ReactNode {
  const page = usePage(node.functions ?? [], 20);
  return (
    <>
      <Heading>Functions</Heading>
      <ul aria-label="Functions" className="grid gap-1.5 px-3 text-sm wrap-anywhere">
        {page.items.map((name) => (
          <li key={name}>
            <p className="font-medium">{name}</p>
            {describeFunction(node, name).map((phrase) => (
              <p key={phrase} className="line-clamp-6 text-muted">
                {phrase}
              </p>
            ))}
          </li>
        ))}
      </ul>
      <Pager page={page} of="functions" />
    </>
  );
}

export function NodeFacts({
  node,
  topology,
}: {
  node: TopologyNode;
  topology: Topology;
}): ReactNode {
  const ports = topology.links
    .flatMap(({ a, aPort, b, bPort, capacityBps }, link) => {
      if (a === node.name) return { link, capacityBps, port: aPort, peer: b };
      return b === node.name ? { link, capacityBps, port: bPort, peer: a } : [];
    })
    .sort((p, q) => p.port - q.port);
  const page = usePage(ports, 50);
  return (
    <>
      <Title>{node.name}</Title>
      <Facts
        rows={[
          ['Kind', node.kind],
          ['Label', node.label],
          ['IP address', copyable(node.ip)],
          ['MAC address', copyable(node.mac)],
          ['Subnet', copyable(node.subnet)],
          ['Holds at most', node.limits && describeLimits(node.limits)],
        ]}
      />
      {node.functions && <Functions node={node} />}
      <Heading>{ports.length === 0 ? 'It has no links' : 'Links, by port'}</Heading>
      <ul aria-label="Links">
        {page.items.map(({ link, port, peer, capacityBps }) => (
          <li key={link}>
            <button className={`${ROW_BUTTON} figures`} onClick={() => selectPart({ link })}>
              <span className="min-w-4 text-muted">{port}</span>
              <span className="flex-1 truncate">{peer}</span>
              <span className="text-muted">{formatRate(capacityBps)}</span>
            </button>
          </li>
        ))}
      </ul>
      <Pager page={page} of="links" />
    </>
  );
}

interface LinkFactsProps {
  link: Link;
  index: number;
  report: CompileReport | undefined;
  now: Sample | undefined;
  children: ReactNode;
}

export function LinkFacts({ link, index, report, now, children }: LinkFactsProps): ReactNode {
  const { a, b, capacityBps } = link;
  const directions = [
    { key: 'abBps', title: `${a} → ${b}`, ports: `${link.aPort} → ${link.bPort}` },
    { key: 'baBps', title: `${b} → ${a}`, ports: `${link.bPort} → ${link.aPort}` },
  ] as const;
  const share = (bps: number): string =>
    bps === 0 ? 'nothing' : `${formatRate(bps)} · ${formatPercent(bps / capacityBps)}`;
  return (
    <>
      <Title>{`${a} – ${b}`}</Title>
      <Facts
        rows={[
          [
            'Capacity',
            `${formatRate(capacityBps)} ${link.halfDuplex ? 'shared by both ways' : 'each way'}`,
          ],
        ]}
      />
      {children}
      {directions.map(({ key, title, ports }) => (
        <section key={key} aria-label={title} className="mt-3 border-t">
          <Heading>
            <span className="flex-1 text-ink">{title}</span> {now?.simulated && <SimulatedBadge />}
          </Heading>
          <Facts
            rows={[
              ['Ports', ports],
              ['Reserved', report && share(report.reserved[index][key])],
              ['Load', now && formatMeasured(now.links[index][key])],
            ]}
          />
        </section>
      ))}
    </>
  );
}
