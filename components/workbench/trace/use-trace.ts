import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { TraceAnswer } from '@/lib/api/trace';
import type { Topology } from '@/lib/topology/model';
import { inspectApi } from '@/components/client/inspect-api';
import { useSelection } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { readChoice, type TraceChoice } from './trace-address';

export interface Tracing {
  choice: TraceChoice;
  /** What runs is not the plan on show, so either can be traced. */
  hasTwo: boolean;
  isOfRunning: boolean;
  /** That of the traced configs. */
  topology: Topology;
  /** The statement whose example is traced when no packet is chosen. */
  example: string | undefined;
  /** Absent when there is no packet to trace. */
  answer: UseQueryResult<TraceAnswer> | undefined;
}

/** Undefined until there are configs, and their topology has loaded. */
export function useTrace(): Tracing | undefined {
  const { network, compiler, statement, live, ...workbench } = useWorkbench();
  const selection = useSelection();
  const choice = readChoice(selection.trace);
  const { plan } = compiler;
  const isLiveOnShow = !!plan && plan.id === network.live?.compilationId;
  const isOfRunning = !!network.live && (isLiveOnShow || choice.running || !plan);
  const [compilation, topology] =
    isOfRunning && !isLiveOnShow
      ? [live.running?.compilation, live.running?.topology]
      : [plan, workbench.topology];

  const statements = compilation?.report.statements ?? [];
  const example = (
    statements.find(({ name }) => name === statement?.report.name) ?? statements.at(0)
  )?.name;
  const { src, dst } = selection;
  const pair = src && dst && example === selection.statement ? { from: src, to: dst } : undefined;
  const asked =
    choice.query ?? (example === undefined ? undefined : { statement: example, ...pair });
  const { downLinks, cutLinks } = network.devices;
  const state = isOfRunning && [network.live?.id, downLinks, cutLinks];
  const answer = useQuery({
    queryKey: ['trace', compilation?.id, state, asked],
    queryFn: () =>
      inspectApi.trace({ networkId: network.id, compilationId: compilation!.id }, asked!),
    enabled: !!compilation && !!asked,
    placeholderData: keepPreviousData,
    // Negotiators change the rates of what runs, with no new deployment.
    staleTime: isOfRunning ? 0 : Infinity,
    gcTime: 30_000,
  });
  const hasTwo = !!plan && !!network.live && !isLiveOnShow;
  return (
    topology &&
    compilation && { choice, hasTwo, isOfRunning, topology, example, answer: asked && answer }
  );
}
