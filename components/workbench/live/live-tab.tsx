import type { ReactNode } from 'react';
import { Failed, Loading } from '@/components/ui/states';
import { useWorkbench } from '../use-workbench';
import { isOpen } from './alerts';
import { RunningCharts } from './chart-grid';
import { linkCharts, statementCharts } from './chart-specs';
import { ClassTables } from './class-tables';
import { FunctionTable } from './function-table';
import type { ExtraLiveTab } from './live-tabs';
import { NotRunning } from './not-running';
import { TrafficPanel } from './traffic-panel';

interface LiveTabProps {
  of: 'statements' | 'links' | 'classes' | 'functions' | ExtraLiveTab['value'];
  toolbar: HTMLElement | null;
}

export function LiveTab({ of, toolbar }: LiveTabProps): ReactNode {
  const { network, example, compiler, deployer, statement, picked, alerts, live } = useWorkbench();
  const { running, error, retry } = live;
  const unmet = alerts.filter(isOpen).map((alert) => alert.statement);
  const name = statement?.report.name;
  if (!network.live)
    return (
      <NotRunning deployer={deployer} unenforced={compiler.current?.report?.unenforced ?? []} />
    );
  if (error) return <Failed title="The charts did not load" error={error} retry={retry} />;
  if (!running) return <Loading>Loading the charts</Loading>;
  return (
    <div className="grid h-full grid-cols-[var(--side)_minmax(0,1fr)] grid-rows-1">
      <TrafficPanel
        network={network}
        topology={running.topology}
        suggested={example?.traffic ?? []}
      />
      {of === 'functions' ? (
        <FunctionTable running={running} />
      ) : of === 'classes' ? (
        <ClassTables running={running} statement={name} link={picked.link} toolbar={toolbar} />
      ) : (
        <RunningCharts
          charts={
            of === 'links'
              ? linkCharts(running, picked.link)
              : statementCharts(running.compilation.report.statements, unmet, name)
          }
          of={of}
          running={running}
          toolbar={toolbar}
        />
      )}
    </div>
  );
}
