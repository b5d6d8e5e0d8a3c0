import { EditorView } from '@codemirror/view';

const squiggle = (colour: string): Record<string, string> => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy var(--${colour}) 1px`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
});

export const theme = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--text-sm)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': {
    fontFamily: 'var(--font-mono)',
    fontVariantLigatures: 'none',
    lineHeight: '20px',
  },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--accent)' },
  // The rest of a wrapped line is indented, so that it does not read as a new statement.
  '.cm-line': { padding: '0 8px 0 calc(8px + 4ch)', textIndent: '-4ch' },
  '.cm-line *': { textIndent: '0' },
  '.cm-gutters': { background: 'var(--panel)', color: 'var(--muted)', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '36px', padding: '0 8px' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--line)' },
  '.cm-tooltip': {
    zIndex: '30',
    maxWidth: '34rem',
    overflow: 'hidden',
    background: 'var(--panel)',
    border: '1px solid var(--line)',
    borderRadius: '8px',
    boxShadow: '0 4px 16px #0002',
  },
  '.cm-diagnostic': { padding: '8px 12px', overflowWrap: 'anywhere' },
  '.cm-diagnostic-error': { borderLeft: '3px solid var(--bad)' },
  '.cm-diagnostic-warning': { borderLeft: '3px solid var(--warn)' },
  '.cm-diagnostic-info': { borderLeft: '3px solid var(--wire)' },
  '.cm-diagnosticText': { display: 'block' },
  '.cm-diagnosticAction': {
    margin: '6px 6px 0 0',
    padding: '2px 8px',
    borderRadius: '6px',
    background: 'var(--accent-wash)',
    color: 'var(--accent)',
    fontWeight: '500',
  },
  '.cm-lintRange-error': squiggle('bad'),
  '.cm-lintRange-warning': squiggle('warn'),
  '.cm-lintRange-info': squiggle('muted'),
  '.cm-lintPoint:after': { borderBottomColor: 'var(--bad)' },
  '.cm-lintPoint-warning:after': { borderBottomColor: 'var(--warn)' },
  '.policy-selected': {
    background: 'color-mix(in srgb, var(--accent-wash) 70%, transparent)',
    boxShadow: 'inset 2px 0 var(--accent)',
  },
  '.policy-comment, .policy-operator': { color: 'var(--muted)' },
  '.policy-operator': { whiteSpace: 'pre' },
  '.policy-keyword': { color: 'var(--accent)' },
  '.policy-label': { fontWeight: '700' },
  '.policy-value, .policy-rate': { color: 'var(--load)' },
  '.policy-name, .policy-string': { fontWeight: '560' },
});
