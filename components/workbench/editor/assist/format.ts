import { isolateHistory } from '@codemirror/commands';
import type { EditorView } from '@codemirror/view';
import { formatPolicy } from '@/lib/policy/format';
import { editBetween, samePlace } from '../changes';

/** Formats the text as one step to undo, and says what came of it. */
export function formatText(view: EditorView): string {
  const before = view.state.doc.toString();
  const { text, diagnostics } = formatPolicy(before);
  if (text === undefined) {
    const { line = 1 } = diagnostics.find(({ severity }) => severity === 'error')!;
    return `Not formatted: line ${line} has an error`;
  }
  if (text === before) return 'Already in standard form';
  view.dispatch({
    changes: editBetween(before, text),
    selection: { anchor: samePlace(before, view.state.selection.main.head, text) },
    annotations: isolateHistory.of('full'),
    scrollIntoView: true,
  });
  return 'Formatted';
}
