import { PencilLine } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { allParts, NO_PARTS } from '@/lib/topology/edit/drawing';
import { problemsOf } from '@/lib/topology/edit/problems';
import { useMayChangeNetworks } from '@/components/account/caller';
import { AskIfLarge } from '@/components/map/ask-if-large';
import { Button } from '@/components/ui/button';
import { Empty, Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { select } from '../use-selection';
import { placed } from './arrange';
import { Commands } from './commands';
import { DrawingCanvas } from './drawing-canvas';
import type { DrawingGraph, Tool } from './drawing-graph';
import { DrawingInspector } from './drawing-inspector';
import type { DrawingSession, DrawingState } from './drawing-session';
import { NodeSearch } from './node-search';
import { Palette, TOOLS } from './palette';
import { ProblemList } from './problem-list';
import { RenameOffer } from './rename-offer';
import { OVER_CANVAS, SaveNotice } from './save-notices';
import { Toolbar } from './toolbar';
import { useShortcuts, type Shortcuts } from './use-shortcuts';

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

function Editor({ networkId, session, state, policy, onPolicy }: DrawViewProps): ReactNode {
  const readOnly = !useMayChangeNetworks();
  const { selection, renames, save } = state;
  const drawing = useMemo(() => placed(state.drawing), [state.drawing]);
  const problems = useMemo(() => problemsOf(drawing), [drawing]);
  const hasErrors = problems.some(({ severity }) => severity === 'error');
  const [graph, setGraph] = useState<DrawingGraph>();
  const [tool, setTool] = useState<Tool>('select');
  const [notPasted, setNotPasted] = useState<string>();
  const search = useRef<HTMLInputElement>(null);
  const nameField = useRef<HTMLInputElement>(null);
  const commands = new Commands(session, drawing, selection, graph);
  useNodeInAddress(session, selection);

  const looking: Shortcuts = {
    '/': () => search.current?.select(),
    'mod+f': () => search.current?.select(),
    'mod+a': () => session.select(allParts(drawing)),
    f: () => graph?.fit(),
    escape: () => (tool === 'select' ? session.select(NO_PARTS) : setTool('select')),
  };
  const editing: Shortcuts = {
    ...Object.fromEntries(TOOLS.map((each) => [each.key, () => setTool(each.tool)])),
    'mod+z': () => session.undo(),
    'mod+shift+z': () => session.redo(),
    'mod+y': () => session.redo(),
    'mod+d': () => commands.duplicate(),
    'mod+s': () => void session.draft.save(),
    f2: () => nameField.current?.select(),
    delete: () => commands.remove(),
    backspace: () => commands.remove(),
    arrowleft: () => commands.nudge(-1, 0),
    arrowright: () => commands.nudge(1, 0),
    arrowup: () => commands.nudge(0, -1),
    arrowdown: () => commands.nudge(0, 1),
  };
  useShortcuts(readOnly ? looking : { ...looking, ...editing }, {
    copy: () => commands.copy(),
    cut() {
      const text = commands.copy();
      if (text && !readOnly) commands.remove();
      return text;
    },
    paste: (text) => void (readOnly || setNotPasted(commands.paste(text))),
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
            <Toolbar session={session} state={state} commands={commands} hasErrors={hasErrors} />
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
              {notPasted && (
                <Notice
                  severity="error"
                  className={OVER_CANVAS}
                  action={<Button onClick={() => setNotPasted(undefined)}>Close</Button>}
                >
                  Nothing was pasted: {notPasted}
                </Notice>
              )}
              {drawing.nodes.length === 0 && (
                <Empty icon={PencilLine} title="Nothing is drawn yet">
                  {!readOnly &&
                    'Drag a switch here from the left, then some hosts, and link them. Names, addresses and ports are filled in for you.'}
                </Empty>
              )}
            </div>
            {!readOnly && (drawing.nodes.length > 0 || tool !== 'select') && (
              <p className="pointer-events-none absolute bottom-2 left-2 max-w-[calc(100%-8rem)] rounded bg-canvas/90 px-1.5 py-1 text-xs text-muted">
                {hintFor(tool)}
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

/** The workbench's view for editing the topology. */
export function DrawView(props: DrawViewProps): ReactNode {
  return (
    <AskIfLarge topology={props.state.drawing}>
      <Editor {...props} />
    </AskIfLarge>
  );
}
