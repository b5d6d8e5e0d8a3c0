import { useMemo, type ReactNode } from 'react';
import type { DelegationView } from '@/lib/api/delegations';
import { Failed, Loading } from '@/components/ui/states';
import { HISTORY_MS, lastSeconds } from '@/components/workbench/live/samples';
import { StatementCharts } from '@/components/workbench/live/statement-charts';
import { useRangeSeconds } from '@/components/workbench/live/time-range';
import { useOwnSamples } from './use-own-samples';

const MAX_SECONDS = HISTORY_MS / 1000;

interface OwnRatesProps {
  view: DelegationView;
  selected: string | undefined;
  toolbar: HTMLElement | null;
}

/** The counters of the tenant's own statements. */
export function OwnRates({ view, selected, toolbar }: OwnRatesProps): ReactNode {
  const { samples: all, now, error, retry } = useOwnSamples(view.id);
  const windowSeconds = useRangeSeconds(MAX_SECONDS);
  const statements = useMemo(
    () =>
      view.statements.map(({ name, rates, drops }) => ({
        name,
        minBps: rates?.minBps ?? 0,
        maxBps: rates?.maxBps ?? undefined,
        drops,
      })),
    [view.statements],
  );
  if (!all) {
    return error ? (
      <Failed title="The charts did not load" error={error} retry={retry} />
    ) : (
      <Loading>Loading the charts</Loading>
    );
  }

  const simulated = view.live.target === 'simulator';
  const samples = lastSeconds(all, windowSeconds).filter((each) => each.simulated === simulated);
  return (
    <div className="grid h-full">
      <StatementCharts
        data={{ source: view.name, samples, now, simulated, windowSeconds }}
        maxSeconds={MAX_SECONDS}
        {...{ statements, selected, toolbar }}
      />
    </div>
  );
}
