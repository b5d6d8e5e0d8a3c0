import { useMemo, type ReactNode } from 'react';
import { TenantCharts } from '@/components/delegation/charts/tenant-charts';
import { Failed, Loading } from '@/components/ui/states';
import { useWorkbench } from '../use-workbench';
import { ClassTables } from './class-tables';
import { FunctionTable } from './function-table';
import { LinkCharts } from './link-charts';
import type { ExtraLiveTab } from './live-tabs';
import { NotRunning } from './not-running';
import { lastSeconds } from './samples';
import { StatementCharts } from './statement-charts';
import { useTimeRange } from './time-range';
import { TrafficPanel } from './traffic-panel';
import { useMarks } from './use-marks';
import type { Running } from './use-running';

interface LiveTabProps {
  of: 'statements' | 'links' | 'classes' | 'functions' | ExtraLiveTab['value'];
  toolbar: HTMLElement | null;
}

/** The workbench renders at each keystroke, so the charts get props that change only with a sample. */
function SampleCharts({ of, running, toolbar }: LiveTabProps & { running: Running }): ReactNode {
  const { network, statement, picked, alerts } = useWorkbench();
  const { samples, seconds, note } = useTimeRange(running);
  const marks = useMarks(network.id);
  const { now, simulated } = running;
  const source = network.name;
  const data = useMemo(
    () => ({
      ...{ source, now, simulated, marks },
      samples: lastSeconds(samples, seconds),
      windowSeconds: seconds,
    }),
    [source, now, simulated, marks, samples, seconds],
  );
  if (of === 'links')
    return <LinkCharts picked={picked.link} {...{ network, running, data, note, toolbar }} />;
  return (
    <StatementCharts
      statements={running.compilation.report.statements}
      selected={statement?.report.name}
      {...{ data, alerts, note, toolbar }}
    />
  );
}

export function LiveTab({ of, toolbar }: LiveTabProps): ReactNode {
  const { network, example, compiler, deployer, statement, picked, live } = useWorkbench();
  const { running, error, retry } = live;
  if (!network.live)
    return (
      <NotRunning deployer={deployer} unenforced={compiler.current?.report?.unenforced ?? []} />
    );
  if (error) return <Failed title="The charts did not load" error={error} retry={retry} />;
  if (!running) return <Loading>Loading the charts</Loading>;
  const name = statement?.report.name;
  const isRunning = running.compilation.report.statements.some((each) => each.name === name);
  return (
    <div className="grid h-full grid-cols-[var(--side)_minmax(0,1fr)] grid-rows-1">
      <TrafficPanel
        network={network}
        topology={running.topology}
        suggested={example?.traffic}
        statement={isRunning ? name : undefined}
      />
      {of === 'functions' ? (
        <FunctionTable running={running} />
      ) : of === 'classes' ? (
        <ClassTables running={running} statement={name} link={picked.link} toolbar={toolbar} />
      ) : of === 'tenants' ? (
        <TenantCharts networkId={network.id} source={network.name} toolbar={toolbar} />
      ) : (
        <SampleCharts of={of} running={running} toolbar={toolbar} />
      )}
    </div>
  );
}
