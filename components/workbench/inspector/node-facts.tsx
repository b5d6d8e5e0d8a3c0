import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import { describeFunction, describeLimits } from '@/lib/topology/describe';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { SimulatedBadge } from '@/components/ui/badge';
import { Pager, usePage } from '@/components/ui/pager';
import { selectPart } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { ConfigList } from './configs/config-list';
import { Facts, PartTitle, Remark, ROW_BUTTON, Section } from './facts';
import type { Sender } from './usage/measured';
import { useUsage } from './usage/use-usage';
import { UsersTable } from './usage/users-table';
import { usePointing } from './use-pointing';

interface Port extends Sender {
  port: number;
  peer: string;
  capacityBps: number;
}

function portsOf({ name }: TopologyNode, { links }: Topology): Port[] {
  return links
    .flatMap(({ a, aPort, b, bPort, capacityBps }, link): Port[] => {
      if (a === name) return [{ link, from: 'a', capacityBps, port: aPort, peer: b }];
      return b === name ? [{ link, from: 'b', capacityBps, port: bPort, peer: a }] : [];
    })
    .sort((p, q) => p.port - q.port);
}

function copyable(text: string | undefined): ReactNode {
  return text && <span className="font-mono select-all">{text}</span>;
}

function Functions({ node }: { node: TopologyNode }): ReactNode {
  const page = usePage(node.functions ?? [], 20);
  return (
    <Section label="Functions">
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
    </Section>
  );
}

function Users({ node, ports }: { node: TopologyNode; ports: Port[] }): ReactNode {
  const { now, deployed } = useWorkbench();
  const part = { node: node.name };
  const usage = useUsage(part);
  const peers = ports.map(({ link, from }): Sender => ({ link, from: from === 'a' ? 'b' : 'a' }));
  // All that enters a switch or a middlebox leaves it, so one table says it all.
  const directions =
    node.kind === 'host'
      ? ([
          ['out', 'Sends', ports],
          ['in', 'Receives', peers],
        ] as const)
      : ([['out', 'Carries', ports]] as const);
  return directions.map(([direction, title, senders]) => (
    <Section key={direction} label={title} aside={deployed && now?.simulated && <SimulatedBadge />}>
      <UsersTable
        {...{ usage, part, direction, senders }}
        label={`What ${node.name} ${title.toLowerCase()}`}
      />
    </Section>
  ));
}

function PortRow({ node, link, port, peer, capacityBps }: Port & { node: string }): ReactNode {
  const pointing = usePointing(() => ({ hops: [{ link, from: node }], nodes: [peer] }));
  return (
    <li {...pointing}>
      <button className={`${ROW_BUTTON} figures`} onClick={() => selectPart({ link })}>
        <span className="min-w-4 text-muted">{port}</span>
        <span className="flex-1 truncate">{peer}</span>
        <span className="text-muted">{formatRate(capacityBps)}</span>
      </button>
    </li>
  );
}

export function NodeFacts({ node }: { node: TopologyNode }): ReactNode {
  const { topology } = useWorkbench();
  const ports = portsOf(node, topology);
  const page = usePage(ports, 50);
  return (
    <>
      <PartTitle>{node.name}</PartTitle>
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
      <Users node={node} ports={ports} />
      <ConfigList nodes={[node.name]} />
      <Section label="Links, by port">
        {ports.length === 0 && <Remark>It has no links.</Remark>}
        <ul aria-label="Links">
          {page.items.map((port) => (
            <PortRow key={port.link} node={node.name} {...port} />
          ))}
        </ul>
        <Pager page={page} of="links" />
      </Section>
    </>
  );
}
