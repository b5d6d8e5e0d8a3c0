import dynamic from 'next/dynamic';
import { useRef, type ReactNode } from 'react';
import type { Example, Network } from '@/lib/api/types';
import { ExportMenu } from '@/components/export/export-menu';
import { ImportMenu } from '@/components/import/import-menu';
import { ConnectionLost, Loading, Notice } from '@/components/ui/states';
import { TopBar } from '@/components/ui/top-bar';
import { DeployBar } from './deploy/deploy-bar';
import { DeployNotices } from './deploy/deploy-notices';
import { UnsavedDrawing } from './draw/save-notices';
import { Drawer } from './drawer';
import type { EditorHandle } from './editor/policy-editor';
import { WorkbenchEditor } from './editor/workbench-editor';
import { Inspector } from './inspector/inspector';
import { AlertBanner } from './live/alerts';
import { MapPane } from './map-pane';
import { useSelection } from './use-selection';
import { useWorkbench, useWorkbenchState, WorkbenchContext } from './use-workbench';
import { ViewSwitch } from './view-switch';

const loading = (): ReactNode => <Loading>Loading</Loading>;
const DrawView = dynamic(async () => (await import('./draw/draw-view')).DrawView, { loading });
const DeployView = dynamic(async () => (await import('./deploy/deploy-view')).DeployView, {
  loading,
});
const NetworkTenants = dynamic(
  async () => (await import('@/components/delegation/network-tenants')).NetworkTenants,
  { loading },
);

const VIEWS = { draw: 'Draw', deployments: 'Deployments', tenants: 'Tenants' };

function OtherView({ view }: { view: string }): ReactNode {
  const { network, example, session, drawing, draft, draftState, deployer, live } = useWorkbench();
  if (view === 'deployments') return <DeployView />;
  if (view === 'tenants') {
    return (
      <NetworkTenants
        network={network}
        deployed={live.running?.topology}
        deployer={deployer}
        suggested={example?.traffic ?? []}
      />
    );
  }
  return (
    <DrawView
      networkId={network.id}
      session={session}
      state={drawing}
      policy={draftState.text}
      onPolicy={(text) => draft.edit(text)}
    />
  );
}

export function Workbench(props: { network: Network; example?: Example }): ReactNode {
  const state = useWorkbenchState(props.network, props.example);
  const { network, topology, draft, draftState, drawing, deployer, feed, alerts } = state;
  const editor = useRef<EditorHandle>(null);
  const { view = '' } = useSelection();
  const isOtherView = Object.hasOwn(VIEWS, view);

  return (
    <WorkbenchContext value={state}>
      <div className="flex h-dvh min-h-150 min-w-5xl flex-col [--side:clamp(22.5rem,29vw,36rem)]">
        <TopBar>
          <span aria-hidden className="text-wire">
            /
          </span>
          <h1 className="min-w-8 shrink-1000 truncate font-medium">{network.name}</h1>
          <ViewSwitch views={VIEWS} />
          <div className="flex">
            <ImportMenu
              network={network}
              policy={draftState.text}
              onPolicy={(text) => draft.edit(text)}
            />
            <ExportMenu id={network.id} name={network.name} topology={topology} />
          </div>
          <DeployBar />
        </TopBar>
        {feed.lost && <ConnectionLost />}
        {feed.historyFailed && !feed.lost && (
          <Notice severity="warning" className="border-b">
            Earlier rates did not load, so the charts start now.
          </Notice>
        )}
        <DeployNotices network={network} deployer={deployer} />
        <AlertBanner alerts={alerts} />
        {view !== 'draw' && <UnsavedDrawing save={drawing.save} />}
        {isOtherView && (
          <main className="flex min-h-0 flex-1 flex-col">
            <OtherView view={view} />
          </main>
        )}
        {/* Hidden and not removed, so that the editor keeps its undo history and the map its place. */}
        <main hidden={isOtherView} className="flex min-h-0 flex-1 flex-col">
          <div className="grid min-h-0 flex-1 grid-cols-[var(--side)_minmax(0,1fr)_clamp(16rem,21vw,24rem)] grid-rows-1">
            <WorkbenchEditor ref={editor} />
            {/* Each stroke of the drawing would lay out a map that nobody sees. */}
            {view !== 'draw' && <MapPane />}
            <Inspector />
          </div>
          <Drawer onPickProblem={({ line = 1, column }) => editor.current?.goTo(line, column)} />
        </main>
      </div>
    </WorkbenchContext>
  );
}
