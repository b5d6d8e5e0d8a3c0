import { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { expect, it } from 'vitest';
import { markLines, policyEditing } from './extensions';

function countMarked(line, endLine) {
  const start = EditorState.create({ doc: '\n\n\n', extensions: policyEditing });
  const { state } = start.update({ effects: markLines.of({ line, endLine }) });
  const sets = state.facet(EditorView.decorations).filter((set) => typeof set !== 'function');
  return sets.reduce((sum, { size }) => sum + size, 0);
}

it("marks a statement's lines, and none for a tenant's", () => {
  expect(countMarked(2, 3)).toBe(2);
  expect(countMarked(0, 0)).toBe(0);
});
