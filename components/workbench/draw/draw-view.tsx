import { CircleAlert, PencilLine } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { Drawing } from '@/lib/topology/edit/drawing';
import { problemsOf } from '@/lib/topology/edit/problems';
import { useMayChangeNetworks } from '@/components/account/caller';
import { AskIfLarge } from '@/components/map/ask-if-large';
import { Spinner } from '@/components/ui/button';
import { Empty, Loading } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { select } from '../use-selection';
import { Commands } from './commands';
import { DrawingCanvas } from './drawing-canvas';
import type { DrawingGraph, Tool } from './drawing-graph';
import { DrawingInspector } from './drawing-inspector';
import type { DrawingSession, DrawingState } from './drawing-session';
import { NodeSearch } from './node-search';
import { Palette } from './palette';
import { ProblemList } from './problem-list';
import { RenameOffer } from './rename-offer';
import { ReportNotice } from './report-notice';
import { SaveNotice } from './save-notices';
import { Toolbar } from './toolbar';
import { useActions } from './use-actions';
import { usePlaced } from './use-arranger';
import { useLongEdits } from './use-long-edits';

interface DrawViewProps {
  networkId: string;
  session: DrawingSession;
  state: DrawingState;
  /** The text in the policy's editor. */
  policy: string;
  onPolicy: (text: string) => void;
}

function hintFor(tool: Tool): string {
  if (tool === 'select') return 'Drag a node to move it. Hold Shift to select several.';
  if (tool === 'link') return 'Drag from one node to another to link them.';
  return `Click to add a ${tool}. Drag from one node to another to link them.`;
}

/** The node in the address is selected at first, and from then on the address follows. */
function useNodeInAddress(session: DrawingSession, { nodes }: DrawingState['selection']): void {
  useEffect(() => {
    const wanted = new URLSearchParams(location.search).get('node');
    const node = session.snapshot().drawing.nodes.find(({ name }) => name === wanted);
    if (node) session.select({ nodes: [node.name], links: [] });
  }, [session]);
  const node = nodes.length === 1 ? nodes[0] : undefined;
  useEffect(() => select({ node, link: undefined }), [node]);
}

function Editor(props: DrawViewProps & { drawing: Drawing }): ReactNode {
  const { networkId, session, state, policy, onPolicy, drawing } = props;
  const readOnly = !useMayChangeNetworks();
  const { selection, renames, save } = state;
  const problems = useMemo(() => problemsOf(drawing), [drawing]);
  const hasErrors = problems.some(({ severity }) => severity === 'error');
  const [graph, setGraph] = useState<DrawingGraph>();
  const [tool, setTool] = useState<Tool>('select');
  const search = useRef<HTMLInputElement>(null);
  const nameField = useRef<HTMLInputElement>(null);
  const commands = new Commands(session, drawing, selection, graph);
  const edits = useLongEdits(drawing, commands);
  useNodeInAddress(session, selection);
  useActions({
    ...{ session, state, commands, edits, readOnly, tool, setTool },
    find: () => search.current?.select(),
    rename: () => nameField.current?.select(),
  });

  return (
    <div className="grid min-h-0 flex-1 grid-cols-[15rem_minmax(0,1fr)_clamp(17rem,21vw,24rem)] grid-rows-1">
      <aside aria-label="Parts" className="flex flex-col border-r bg-panel">
        {!readOnly && <Palette tool={tool} onTool={setTool} />}
        <NodeSearch
          ref={search}
          drawing={drawing}
          problems={problems}
          selection={selection}
          onPick={(parts) => commands.pick(parts)}
        />
      </aside>
      <section aria-label="Canvas" className="flex flex-col">
        <PaneBar>
          {readOnly ? (
            <p className="text-sm text-muted">Your role lets you look, but not draw.</p>
          ) : (
            <Toolbar {...{ session, state, commands, hasErrors }} onArrange={edits.arrange} />
          )}
        </PaneBar>
        <div className="min-h-0 flex-1">
          <DrawingCanvas
            {...{ graph, drawing, problems, selection, tool, readOnly }}
            onGraph={setGraph}
            onGesture={(gesture) => commands.perform(gesture)}
          >
            <div className="pointer-events-none absolute inset-0 flex flex-col items-center gap-2 p-2">
              <SaveNotice session={session} save={save} hasErrors={hasErrors} />
              {renames.size > 0 && (
                <RenameOffer
                  {...{ networkId, renames, policy }}
                  onUpdate={(text) => {
                    onPolicy(text);
                    session.forgetRenames();
                  }}
                  onClose={() => session.forgetRenames()}
                />
              )}
              {edits.report && <ReportNotice report={edits.report} onClose={edits.closeReport} />}
              {drawing.nodes.length === 0 && (
                <Empty icon={PencilLine} title="Nothing is drawn yet">
                  {!readOnly &&
                    'Drag a switch here from the left, then some hosts, and link them. Names, addresses and ports are filled in for you.'}
                </Empty>
              )}
            </div>
            {!readOnly && (drawing.nodes.length > 0 || tool !== 'select' || edits.isBusy) && (
              <p className="pointer-events-none absolute bottom-2 left-2 flex items-center gap-1.5 max-w-[calc(100%-8rem)] rounded bg-canvas/90 px-1.5 py-1 text-xs text-muted">
                {edits.isBusy && <Spinner />}
                {edits.isBusy ? 'Placing the nodes. Esc stops it.' : hintFor(tool)}
              </p>
            )}
          </DrawingCanvas>
        </div>
      </section>
      <aside aria-label="Inspector" className="flex flex-col border-l bg-panel">
        <DrawingInspector
          {...{ drawing, selection, commands, readOnly, nameField }}
          onEdit={(edited, chosen) => session.edit(edited, chosen)}
        />
        <ProblemList problems={problems} onPick={(parts) => commands.pick(parts)} />
      </aside>
    </div>
  );
}

function PlacedEditor(props: DrawViewProps): ReactNode {
  const { answer, failure } = usePlaced(props.state.drawing);
  if (answer) return <Editor {...props} drawing={answer} />;
  if (!failure) return <Loading>Placing the nodes</Loading>;
  return (
    <Empty icon={CircleAlert} title="The drawing cannot be shown">
      <span role="alert">{failure}</span>
    </Empty>
  );
}

/** The workbench's view for editing the topology. */
export function DrawView(props: DrawViewProps): ReactNode {
  return (
    <AskIfLarge topology={props.state.drawing}>
      <PlacedEditor {...props} />
    </AskIfLarge>
  );
}
