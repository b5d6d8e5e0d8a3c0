import { useMutation } from '@tanstack/react-query';
import { CircleStop, Play, TextCursorInput } from 'lucide-react';
import { memo, useRef, type ReactNode } from 'react';
import type { Network, Traffic } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import type { Topology } from '@/lib/topology/model';
import { useMayChangeNetworks } from '@/components/account/caller';
import { api, type NewFlow } from '@/components/client/api';
import { networkKey, useAction } from '@/components/client/queries';
import { useCommands } from '@/components/palette/use-commands';
import { Badge, LiveDot } from '@/components/ui/badge';
import { Button, IconButton, Spinner } from '@/components/ui/button';
import { Notice, SeverityIcon } from '@/components/ui/states';
import { exampleFlow } from './example-flow';
import { FlowForm } from './flow-form';

function nameOf({ src, dst, protocol, port, payload }: NewFlow): string {
  return `${protocol.toUpperCase()} from ${src} to ${dst}, port ${port}${payload ? `, with “${payload}”` : ''}`;
}

const MARKS = {
  suggested: <span className="size-2 rounded-full border border-muted" />,
  starting: <Spinner />,
  running: <LiveDot />,
  failed: <SeverityIcon severity="error" />,
};

function FlowRow({ flow, children }: { flow: NewFlow | Traffic; children: ReactNode }): ReactNode {
  const state = 'state' in flow ? flow.state : 'suggested';
  return (
    <li className="pr-2 pl-3 text-sm">
      <div className="flex h-7 items-center gap-2">
        <span
          role="img"
          aria-label={state}
          title={state}
          className="flex w-3.5 shrink-0 justify-center"
        >
          {MARKS[state]}
        </span>
        <span
          title={nameOf(flow)}
          className={`min-w-0 flex-1 truncate ${state === 'suggested' ? 'text-muted' : ''}`}
        >
          {flow.src} → {flow.dst}
          {flow.payload && (
            <q title={flow.payload} className="ml-2 text-muted">
              {flow.payload}
            </q>
          )}
        </span>
        <span className="text-muted figures">{flow.rateBps && formatRate(flow.rateBps)}</span>
        <Badge>
          {flow.protocol.toUpperCase()} {flow.port}
        </Badge>
        {children}
      </div>
      {'error' in flow && flow.error && (
        <p className="pb-1 pl-5.5 wrap-anywhere text-bad">{flow.error}</p>
      )}
    </li>
  );
}

interface TrafficPanelProps {
  network: Network;
  /** The topology that is deployed. */
  topology: Topology;
  suggested: NewFlow[] | undefined;
  /** The selected one, if it is among those that run. */
  statement?: string;
}

export const TrafficPanel = memo(function TrafficPanel(props: TrafficPanelProps): ReactNode {
  const { network, topology, suggested = [], statement } = props;
  const { id, traffic, live } = network;
  const isReal = live?.target === 'live';
  const mayChange = useMayChangeNetworks() && !isReal;
  const hosts = topology.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name);
  const idle = suggested.filter(
    (flow) => mayChange && !traffic.some((each) => nameOf(each) === nameOf(flow)),
  );
  const change = useAction(
    networkKey(id),
    async (what: { start: NewFlow[] } | { stop: Traffic[] }) => {
      if ('stop' in what) for (const flow of what.stop) await api.stopTraffic(id, flow.id);
      else for (const flow of what.start) await api.startTraffic(id, flow);
    },
  );
  const example = useMutation({
    mutationFn: (name: string) => exampleFlow(id, live!.compilationId, name),
  });
  const error = change.error ?? example.error;
  const busy = change.isPending;
  const startAll = (): void => change.mutate({ start: idle });
  const stopAll = (): void => change.mutate({ stop: traffic });

  const panel = useRef<HTMLElement>(null);
  useCommands(() => {
    // The workbench keeps its panel mounted, though hidden, beneath the Tenants view.
    if (!mayChange || busy || !panel.current?.offsetParent) return [];
    return [
      idle.length > 0 && { title: 'Start suggested traffic', group: 'Traffic', run: startAll },
      traffic.length > 0 && { title: 'Stop all traffic', group: 'Traffic', run: stopAll },
    ];
  });

  function whyEmpty(): string {
    if (isReal) return 'Merlin sends no test traffic on live devices. Send it from the hosts.';
    if (hosts.length < 2) return 'Traffic runs between hosts, and this network has fewer than two.';
    return `Nothing is being sent.${mayChange ? ' Start a flow that one of your statements matches.' : ''}`;
  }

  return (
    <section ref={panel} aria-label="Traffic" className="flex flex-col overflow-y-auto border-r">
      <div className="flex h-9 shrink-0 items-center gap-1 px-3">
        <h2 className="flex-1 font-semibold">Traffic</h2>
        {mayChange && statement !== undefined && idle.length === 0 && (
          <Button
            look="quiet"
            icon={TextCursorInput}
            title={`Fill in a flow that ${statement} matches`}
            className="min-w-0 shrink"
            busy={example.isPending}
            onClick={() => example.mutate(statement)}
          >
            <span className="max-w-36 truncate">Fill in for {statement}</span>
          </Button>
        )}
        {mayChange && traffic.length > 0 && (
          <Button look="quiet" disabled={busy} onClick={stopAll}>
            Stop all
          </Button>
        )}
        {idle.length > 0 && (
          <Button
            look={traffic.length === 0 ? 'primary' : 'plain'}
            icon={Play}
            disabled={busy}
            onClick={startAll}
          >
            Start suggested traffic
          </Button>
        )}
      </div>
      <div className="min-h-12 flex-1 overflow-y-auto">
        {error && <Notice severity="error">{error.message}</Notice>}
        <ul aria-label="Flows">
          {traffic.map((flow) => (
            <FlowRow key={flow.id} flow={flow}>
              {mayChange && (
                <IconButton
                  icon={CircleStop}
                  label={`Stop ${nameOf(flow)}`}
                  disabled={busy}
                  onClick={() => change.mutate({ stop: [flow] })}
                />
              )}
            </FlowRow>
          ))}
          {idle.map((flow) => (
            <FlowRow key={nameOf(flow)} flow={flow}>
              <IconButton
                icon={Play}
                label={`Start ${nameOf(flow)}`}
                disabled={busy}
                onClick={() => change.mutate({ start: [flow] })}
              />
            </FlowRow>
          ))}
        </ul>
        {traffic.length + idle.length === 0 && (
          <p className="px-3 text-sm text-muted">{whyEmpty()}</p>
        )}
      </div>
      {mayChange && hosts.length >= 2 && (
        <FlowForm
          key={example.data && example.submittedAt}
          initial={example.data}
          hosts={hosts}
          busy={busy}
          onStart={(flow) => change.mutate({ start: [flow] })}
        />
      )}
    </section>
  );
});
