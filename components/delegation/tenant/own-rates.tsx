import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { DelegationSample, DelegationView } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { Failed, Loading } from '@/components/ui/states';
import { useSettled } from '@/components/ui/use-settled';
import { ChartGrid } from '@/components/workbench/live/chart-grid';
import { statementCharts } from '@/components/workbench/live/chart-specs';
import { HISTORY_MS, mergeTimed, SILENCE_MS } from '@/components/workbench/live/samples';
import { TimeRangeChoice, useRangeSeconds } from '@/components/workbench/live/time-range';

const POLL_MS = 1000;

interface OwnRatesProps {
  view: DelegationView;
  selected: string | undefined;
  toolbar: HTMLElement | null;
}

/** The counters of the tenant's own statements. */
export function OwnRates({ view, selected, toolbar }: OwnRatesProps): ReactNode {
  const client = useQueryClient();
  const queryKey = ['own-samples', view.id];
  const { data, error, refetch } = useQuery({
    queryKey,
    async queryFn() {
      const held = client.getQueryData<DelegationSample[]>(queryKey) ?? [];
      const newestAt = held.at(-1)?.at ?? 0;
      const since = newestAt > Date.now() - HISTORY_MS ? newestAt : undefined;
      const { samples } = await delegationApi.samples(view.id, since);
      return mergeTimed(
        held,
        samples,
        HISTORY_MS,
        (one) => one.statements.length + one.classes.length,
      );
    },
    refetchInterval: POLL_MS,
    structuralSharing: false,
    gcTime: 0,
  });
  const windowSeconds = useRangeSeconds(HISTORY_MS / 1000);
  const last = data?.at(-1);
  const isSilent = useSettled(last?.at, SILENCE_MS) === last?.at;
  if (!data) {
    return error ? (
      <Failed title="The charts did not load" error={error} retry={refetch} />
    ) : (
      <Loading>Loading the charts</Loading>
    );
  }

  const simulated = view.live.target === 'simulator';
  const samples = data.filter((sample) => sample.simulated === simulated);
  const statements = view.statements.map(({ name, rates }) => ({
    name,
    minBps: rates?.minBps ?? 0,
    maxBps: rates?.maxBps ?? undefined,
    drops: false,
  }));
  return (
    <div className="grid h-full">
      <ChartGrid
        charts={statementCharts(statements, [], selected)}
        of="statements"
        data={{ samples, now: isSilent ? undefined : samples.at(-1), simulated, windowSeconds }}
        toolbar={toolbar}
      >
        <TimeRangeChoice maxSeconds={HISTORY_MS / 1000} />
      </ChartGrid>
    </div>
  );
}
