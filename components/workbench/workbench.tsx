import dynamic from 'next/dynamic';
import { useRef, type ReactNode } from 'react';
import type { Example, Network } from '@/lib/api/types';
import { NetworkTenants } from '@/components/delegation/network-tenants';
import { ExportMenu } from '@/components/export/export-menu';
import { ImportMenu } from '@/components/import/import-menu';
import { ConnectionLost, Failed, Loading, Notice } from '@/components/ui/states';
import { TopBar } from '@/components/ui/top-bar';
import { useCompiler } from './compile/use-compiler';
import { useStatement } from './compile/use-statement';
import { DeployControls } from './deploy/deploy-controls';
import { DeployNotices } from './deploy/deploy-notices';
import { DeployStatus } from './deploy/deploy-status';
import { useDeployer } from './deploy/use-deployer';
import { UnsavedDrawing } from './draw/save-notices';
import { useDrawing } from './draw/use-drawing';
import { Drawer, type LiveTab } from './drawer';
import type { EditorHandle } from './editor/policy-editor';
import { PolicyPane } from './editor/policy-pane';
import { useDraft } from './editor/use-draft';
import { useProblems } from './editor/use-problems';
import { Inspector } from './inspector/inspector';
import { AlertBanner, isOpen, useAlerts } from './live/alerts';
import { RunningCharts } from './live/chart-grid';
import { linkCharts, statementCharts } from './live/chart-specs';
import { ClassTables } from './live/class-tables';
import { FunctionTable } from './live/function-table';
import { NotRunning } from './live/not-running';
import { TrafficPanel } from './live/traffic-panel';
import { useFeed } from './live/use-feed';
import { useRunning } from './live/use-running';
import { MapPane } from './map-pane';
import { useCursorSelection } from './use-cursor-selection';
import { useSelection } from './use-selection';
import { ViewSwitch } from './view-switch';

const DrawView = dynamic(async () => (await import('./draw/draw-view')).DrawView, {
  loading: () => <Loading>Loading the editor</Loading>,
});

export function Workbench({
  network,
  example,
}: {
  network: Network;
  example?: Example;
}): ReactNode {
  const { topology } = network.topology;
  const [draft, draftState] = useDraft(network);
  const [session, drawing] = useDrawing(network);
  const compiler = useCompiler(network, draftState, drawing.save, example?.objective ?? 'shortest');
  const report = compiler.current?.report;
  const problems = useProblems(draftState.text, topology, report?.diagnostics);
  const deployed =
    network.live && network.live.compilationId === compiler.plan?.id ? network.live : undefined;
  const statement = useStatement(network.id, compiler.plan, deployed?.replan);
  const deployer = useDeployer(network, compiler, drawing.save.status === 'saved');
  const feed = useFeed(network.id);
  const { running, error, retry } = useRunning(network, feed);
  const alerts = useAlerts(network.id);
  const unmet = alerts.filter(isOpen).map((alert) => alert.statement);
  const editor = useRef<EditorHandle>(null);
  const onCursor = useCursorSelection(report?.statements, statement?.report);

  const { view, node, link } = useSelection();
  const picked = { node, link: link && topology.links[Number(link)] ? Number(link) : undefined };
  // Rates and failures can be drawn on the map only if it is the map of what is running.
  const isMapOfLive = network.live?.topologyRevision === network.topology.revision;
  const now = isMapOfLive ? running?.now : undefined;

  function live(of: LiveTab, toolbar: HTMLElement | null): ReactNode {
    if (!network.live)
      return <NotRunning deployer={deployer} unenforced={report?.unenforced ?? []} />;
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
          <ClassTables
            running={running}
            statement={statement?.report.name}
            link={picked.link}
            toolbar={toolbar}
          />
        ) : (
          <RunningCharts
            charts={
              of === 'links'
                ? linkCharts(running, picked.link)
                : statementCharts(
                    running.compilation.report.statements,
                    unmet,
                    statement?.report.name,
                  )
            }
            of={of}
            running={running}
            toolbar={toolbar}
          />
        )}
      </div>
    );
  }

  return (
    <div className="flex h-dvh min-h-150 min-w-5xl flex-col [--side:clamp(22.5rem,29vw,36rem)]">
      <TopBar>
        <span aria-hidden className="text-wire">
          /
        </span>
        <h1 className="min-w-8 shrink-1000 truncate font-medium">{network.name}</h1>
        <ViewSwitch views={{ draw: 'Draw', tenants: 'Tenants' }} />
        <div className="flex">
          <ImportMenu
            network={network}
            policy={draftState.text}
            onPolicy={(text) => draft.edit(text)}
          />
          <ExportMenu name={network.name} topology={topology} />
        </div>
        <DeployStatus network={network} deployer={deployer} running={running?.compilation} />
        <DeployControls network={network} compiler={compiler} deployer={deployer} />
      </TopBar>
      {feed.lost && <ConnectionLost />}
      {feed.historyFailed && (
        <Notice severity="warning" className="border-b">
          Earlier rates did not load, so the charts start now.
        </Notice>
      )}
      <DeployNotices network={network} deployer={deployer} />
      <AlertBanner alerts={alerts} />
      {view === 'draw' ? (
        <main className="flex min-h-0 flex-1 flex-col">
          <DrawView
            networkId={network.id}
            session={session}
            state={drawing}
            policy={draftState.text}
            onPolicy={(text) => draft.edit(text)}
          />
        </main>
      ) : (
        <UnsavedDrawing save={drawing.save} />
      )}
      {view === 'tenants' && (
        <main className="flex min-h-0 flex-1 flex-col">
          <NetworkTenants
            network={network}
            deployed={running?.topology}
            deployer={deployer}
            suggested={example?.traffic ?? []}
          />
        </main>
      )}
      {/* Hidden and not removed, so that the editor keeps its undo history and the map its place. */}
      <main hidden={view === 'tenants' || view === 'draw'} className="flex min-h-0 flex-1 flex-col">
        <div className="grid min-h-0 flex-1 grid-cols-[var(--side)_minmax(0,1fr)_clamp(16rem,21vw,24rem)] grid-rows-1">
          <PolicyPane
            ref={editor}
            draft={draft}
            state={draftState}
            diagnostics={problems.current ? problems.diagnostics : undefined}
            marked={compiler.current?.id === compiler.plan?.id ? statement?.report : undefined}
            onCursor={onCursor}
          />
          {/* Each stroke of the drawing would lay out a map that nobody sees. */}
          {view !== 'draw' && (
            <MapPane
              topology={topology}
              compiler={compiler}
              statement={statement?.view.data}
              picked={picked}
              now={now}
              deployed={deployed}
              down={isMapOfLive ? network.devices.downLinks : undefined}
            />
          )}
          <Inspector
            replan={deployed?.replan}
            network={network}
            topology={topology}
            compiler={compiler}
            statement={statement}
            picked={picked}
            now={now}
          />
        </div>
        <Drawer
          network={network}
          plan={compiler.plan}
          statement={statement}
          moved={report?.bottleneck ? [] : (compiler.plan?.report.moved ?? [])}
          problems={problems.diagnostics}
          onPickProblem={({ line = 1, column }) => editor.current?.goTo(line, column)}
          runsFunctions={running !== undefined && running.functions.length > 0}
          alerts={alerts}
          live={live}
        />
      </main>
    </div>
  );
}
