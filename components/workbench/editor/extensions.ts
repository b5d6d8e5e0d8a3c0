import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import type { Diagnostic as EditorDiagnostic } from '@codemirror/lint';
import { EditorState, StateEffect, StateField, type Extension, type Text } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  type DecorationSet,
} from '@codemirror/view';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { highlight } from '@/lib/policy/highlight';

/** Highlighting reads the whole text at each keystroke, so a longer one goes without. */
const MAX_HIGHLIGHTED_LENGTH = 200_000;

const highlighting = EditorView.decorations.compute(['doc'], ({ doc }) => {
  if (doc.length > MAX_HIGHLIGHTED_LENGTH) return Decoration.none;
  const marks = highlight(doc.toString())
    .filter(({ from, to }) => from < to)
    .map(({ from, to, role }) => Decoration.mark({ class: `policy-${role}` }).range(from, to));
  return Decoration.set(marks, true);
});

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
  const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  return Math.min(from + column - 1, to);
}

export function toEditorDiagnostics(doc: Text, diagnostics: Diagnostic[]): EditorDiagnostic[] {
  return diagnostics.flatMap(({ severity, message, line, column, endLine, endColumn }) => {
    if (line === undefined) return [];
    const from = offsetOf(doc, line, column);
    const to = Math.max(from, offsetOf(doc, endLine ?? line, endColumn ?? Infinity));
    return { from, to, message, severity: severity === 'notice' ? 'info' : severity };
  });
}

const squiggle = (colour: string): Record<string, string> => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy var(--${colour}) 1px`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
});

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--text-sm)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': {
    fontFamily: 'var(--font-mono)',
    fontVariantLigatures: 'none',
    lineHeight: '20px',
  },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--accent)' },
  '.cm-line': { padding: '0 8px' },
  '.cm-gutters': { background: 'var(--panel)', color: 'var(--wire)', border: 'none' },
  '&.cm-focused .cm-gutters': { color: 'var(--muted)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '36px', padding: '0 8px' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--line)' },
  '.cm-tooltip': {
    maxWidth: '34rem',
    overflow: 'hidden',
    background: 'var(--panel)',
    border: '1px solid var(--line)',
    borderRadius: '6px',
    boxShadow: '0 4px 16px #0002',
  },
  '.cm-lintRange-error': squiggle('bad'),
  '.cm-lintRange-warning': squiggle('warn'),
  '.cm-lintRange-info': squiggle('muted'),
  '.policy-selected': {
    background: 'color-mix(in srgb, var(--accent-wash) 70%, transparent)',
    boxShadow: 'inset 2px 0 var(--accent)',
  },
  '.policy-comment, .policy-operator': { color: 'var(--muted)' },
  '.policy-keyword': { color: 'var(--accent)' },
  '.policy-label': { fontWeight: '700' },
  '.policy-value, .policy-rate': { color: 'var(--load)' },
  '.policy-name, .policy-string': { fontWeight: '560' },
});

/** For a policy that is only read. It still takes the focus, so that keys scroll and copy it. */
export function policyReading(label: string): Extension {
  return [policyLook(label), EditorState.readOnly.of(true), keymap.of(defaultKeymap)];
}

function policyLook(label: string): Extension {
  return [
    lineNumbers(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': label }),
    highlighting,
    theme,
  ];
}

export const policyEditing: Extension = [
  policyLook('Policy'),
  history(),
  bracketMatching(),
  // Tab is left alone, so that it moves the focus on.
  keymap.of([...defaultKeymap, ...historyKeymap]),
  placeholder('[ all : true -> .* ]'),
  EditorState.languageData.of(() => [{ commentTokens: { line: '#' } }]),
  markedLines,
];
