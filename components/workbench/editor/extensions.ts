import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import type { Action, Diagnostic as EditorDiagnostic } from '@codemirror/lint';
import {
  Compartment,
  EditorState,
  StateEffect,
  StateField,
  type Extension,
  type Text,
} from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  type DecorationSet,
} from '@codemirror/view';
import { clamp } from '@/lib/common/clamp';
import type { Fix } from '@/lib/policy/fixes';
import { highlighting } from './highlighting';
import type { Problem } from './problem';
import { theme } from './theme';

export interface Lines {
  line: number;
  endLine: number;
}

export const markLines = StateEffect.define<Lines | undefined>();
const MARKED = Decoration.line({ class: 'policy-selected' });

const markedLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const effect = effects.find((each) => each.is(markLines));
    if (!effect) return marks.map(changes);
    const { line, endLine } = effect.value ?? { line: 1, endLine: 0 };
    const ranges = [];
    // A tenant's statement is on line 0, as it has no place in this text.
    for (let at = Math.max(line, 1); at <= Math.min(endLine, newDoc.lines); at++) {
      ranges.push(MARKED.range(newDoc.line(at).from));
    }
    return Decoration.set(ranges);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function offsetOf(doc: Text, line: number, column = 1): number {
  const { from, to } = doc.line(clamp(line, 1, doc.lines));
  return Math.min(from + column - 1, to);
}

/** It does nothing once the text is no longer the one that it was made for. */
function toAction(doc: Text, { title, edits }: Fix): Action {
  return {
    name: title,
    apply(view) {
      if (view.state.readOnly || !view.state.doc.eq(doc)) return;
      view.dispatch({
        changes: edits,
        selection: { anchor: edits[0].from + edits[0].insert.trimEnd().length },
        annotations: isolateHistory.of('full'),
        scrollIntoView: true,
      });
      view.focus();
    },
  };
}

export function toEditorDiagnostics(
  { doc, readOnly }: EditorState,
  problems: Problem[],
): EditorDiagnostic[] {
  return problems.flatMap(({ severity, message, line, column, endLine, endColumn, fixes = [] }) => {
    if (line === undefined) return [];
    const from = offsetOf(doc, line, column);
    const to = Math.max(from, offsetOf(doc, endLine ?? line, endColumn ?? Infinity));
    const actions = readOnly ? [] : fixes.map((fix) => toAction(doc, fix));
    return { from, to, message, actions, severity: severity === 'notice' ? 'info' : severity };
  });
}

/** For a policy that is only read. It still takes the focus, so that keys scroll and copy it. */
export function policyReading(label: string): Extension {
  return [policyLook(label), EditorState.readOnly.of(true), keymap.of(defaultKeymap)];
}

function policyLook(label: string): Extension {
  return [
    lineNumbers(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    highlighting,
    theme,
  ];
}

/** Filled once the assistant has loaded. */
export const assistance = new Compartment();

export const policyEditing: Extension = [
  assistance.of([]),
  policyLook('Policy'),
  history(),
  bracketMatching(),
  // Tab is left alone, so that it moves the focus on.
  keymap.of([...defaultKeymap, ...historyKeymap]),
  placeholder('[ all : true -> .* ]'),
  EditorState.languageData.of(() => [{ commentTokens: { line: '#' } }]),
  markedLines,
];
