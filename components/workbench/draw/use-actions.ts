import { allParts, countParts, NO_PARTS } from '@/lib/topology/edit/drawing';
import { useCommands, type Command } from '@/components/palette/use-commands';
import { canArrange, LAYOUTS } from './arrange';
import type { Commands } from './commands';
import type { Tool } from './drawing-graph';
import type { DrawingSession, DrawingState } from './drawing-session';
import { KINDS, TOOLS } from './palette';
import type { LongEdits } from './use-long-edits';
import { useShortcuts, type Shortcuts } from './use-shortcuts';

interface Editor {
  session: DrawingSession;
  state: DrawingState;
  commands: Commands;
  edits: LongEdits;
  readOnly: boolean;
  tool: Tool;
  setTool: (tool: Tool) => void;
  find: () => void;
  rename: () => void;
}

function useKeys(editor: Editor): void {
  const { session, state, commands, edits, readOnly, tool, setTool, find, rename } = editor;
  const looking: Shortcuts = {
    '/': find,
    'mod+f': find,
    'mod+a': () => session.select(allParts(state.drawing)),
    f: () => commands.fit(),
    escape() {
      if (edits.isBusy) edits.stop();
      else if (edits.report) edits.closeReport();
      else if (tool !== 'select') setTool('select');
      else session.select(NO_PARTS);
    },
  };
  const editing: Shortcuts = {
    ...Object.fromEntries(TOOLS.map((each) => [each.key, () => setTool(each.tool)])),
    'mod+z': () => session.undo(),
    'mod+shift+z': () => session.redo(),
    'mod+y': () => session.redo(),
    'mod+d': () => commands.duplicate(),
    'mod+s': () => void session.draft.save(),
    f2: rename,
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
    paste: (text) => void (readOnly || edits.paste(text)),
  });
}

function offered({ session, state, commands, edits, readOnly, find, rename }: Editor) {
  const { drawing, selection, canUndo, canRedo } = state;
  const [a, b] = selection.nodes;
  const [chosen, hasNodes] = [selection.nodes.length, drawing.nodes.length > 0];
  const offer = (title: string, run: () => void, keys?: string): Command => ({
    group: 'Drawing',
    ...{ title, run, keys },
  });
  const looking = [
    hasNodes && offer('Find a node in the drawing', find, '/'),
    hasNodes && offer('Select everything', () => session.select(allParts(drawing)), 'Mod-A'),
    hasNodes && offer('Fit the drawing', () => commands.fit(), 'F'),
  ];
  if (readOnly) return looking;
  return [
    ...KINDS.map((kind) => offer(`Add a ${kind}`, () => commands.add(kind))),
    chosen === 2 && offer(`Link ${a} and ${b}`, () => commands.perform({ kind: 'link', a, b })),
    chosen === 1 && offer(`Rename ${a}`, rename, 'F2'),
    chosen > 0 && offer('Duplicate the selection', () => commands.duplicate(), 'Mod-D'),
    countParts(selection) > 0 && offer('Delete the selection', () => commands.remove(), 'Del'),
    canUndo && offer('Undo', () => session.undo(), 'Mod-Z'),
    canRedo && offer('Redo', () => session.redo(), 'Mod-Shift-Z'),
    ...LAYOUTS.filter((layout) => canArrange(drawing, layout)).map((layout) =>
      offer(`Apply the ${layout} layout`, () => edits.arrange(layout)),
    ),
    ...looking,
  ];
}

/** The editor without a mouse: its keys, and its commands in the palette. */
export function useActions(editor: Editor): void {
  useKeys(editor);
  useCommands(() => offered(editor));
}
