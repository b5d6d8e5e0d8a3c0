import {
  Decoration,
  ViewPlugin,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';
import { highlight } from '@/lib/policy/highlight';

/** Only what is in view, so that a keystroke costs as little in a long policy as in a short one. */
function marksOf({ state, visibleRanges }: EditorView): DecorationSet {
  // The end of a line that is cut off could change what its last visible token is.
  const text = state.sliceDoc(0, state.doc.lineAt(visibleRanges.at(-1)?.to ?? 0).to);
  const marks = visibleRanges
    .flatMap(({ from, to }) => highlight(text, from, to))
    .map(({ from, to, role }) => Decoration.mark({ class: `policy-${role}` }).range(from, to));
  return Decoration.set(marks, true);
}

export const highlighting = ViewPlugin.define(
  (view) => ({
    marks: marksOf(view),
    update(update: ViewUpdate) {
      if (update.docChanged || update.viewportChanged) this.marks = marksOf(update.view);
    },
  }),
  { decorations: ({ marks }) => marks },
);
