import { createContext, use } from 'react';
import type { Alert } from '@/lib/api/telemetry';
import type { Deployment, Example, Network, Sample } from '@/lib/api/types';
import type { Topology } from '@/lib/topology/model';
import type { Picked } from '@/components/map/marks';
import { useCompiler, type Compiler } from './compile/use-compiler';
import { useStatement, type SelectedStatement } from './compile/use-statement';
import { useDeployer, type Deployer } from './deploy/use-deployer';
import type { DrawingSession, DrawingState } from './draw/drawing-session';
import { useDrawing } from './draw/use-drawing';
import type { DraftState, TextDraft } from './editor/text-draft';
import { useDraft } from './editor/use-draft';
import { useProblems } from './editor/use-problems';
import { useAlerts } from './live/alerts';
import { useFeed, type Feed } from './live/use-feed';
import { useRunning } from './live/use-running';
import { useSelection } from './use-selection';

/** What every pane of one network's page shares. */
export interface WorkbenchState {
  network: Network;
  example: Example | undefined;
  /** The newest, which may not be the one that is running. */
  topology: Topology;
  draft: TextDraft;
  draftState: DraftState;
  session: DrawingSession;
  drawing: DrawingState;
  compiler: Compiler;
  problems: ReturnType<typeof useProblems>;
  statement: SelectedStatement | undefined;
  picked: Picked;
  deployer: Deployer;
  /** The live deployment, if it is of the plan on show. */
  deployed: Deployment | undefined;
  feed: Feed;
  live: ReturnType<typeof useRunning>;
  alerts: Alert[];
  /** The present rates, if they are of the topology on show. */
  now: Sample | undefined;
  /** Indexes of the links that are down, if they are of the topology on show. */
  down: number[] | undefined;
}

export const WorkbenchContext = createContext<WorkbenchState | null>(null);

export function useWorkbench(): WorkbenchState {
  return use(WorkbenchContext)!;
}

export function useWorkbenchState(network: Network, example: Example | undefined): WorkbenchState {
  const { topology } = network.topology;
  const [draft, draftState] = useDraft(network);
  const [session, drawing] = useDrawing(network);
  const compiler = useCompiler(network, draftState, drawing.save, example?.objective ?? 'shortest');
  const problems = useProblems(draftState.text, topology, compiler.current?.report?.diagnostics);
  const deployed =
    network.live && network.live.compilationId === compiler.plan?.id ? network.live : undefined;
  const statement = useStatement(network.id, compiler.plan, deployed?.replan);
  const deployer = useDeployer(network, compiler, drawing.save.status === 'saved');
  const feed = useFeed(network.id);
  const live = useRunning(network, feed);
  const alerts = useAlerts(network.id);
  const { node, link } = useSelection();
  const picked = { node, link: link && topology.links[Number(link)] ? Number(link) : undefined };
  const isLiveOnShow = network.live?.topologyRevision === network.topology.revision;

  return {
    ...{ network, example, topology, draft, draftState, session, drawing, compiler, problems },
    ...{ statement, picked, deployer, deployed, feed, live, alerts },
    now: isLiveOnShow ? live.running?.now : undefined,
    down: isLiveOnShow ? network.devices.downLinks : undefined,
  };
}
