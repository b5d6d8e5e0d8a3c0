import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { complete } from '@/lib/policy/assist/complete';
import type { Topology } from '@/lib/topology/model';

/** Help that reads the whole text would hold up typing in a longer one, so there it must be asked for. */
export const MAX_ASSISTED_LENGTH = 300_000;

function suggest(
  { state, pos, explicit }: CompletionContext,
  topology: Topology | undefined,
): CompletionResult | null {
  if (state.readOnly || (!explicit && state.doc.length > MAX_ASSISTED_LENGTH)) return null;
  const found = complete(state.doc.toString(), pos, topology);
  if (!found || !(explicit || found.isLikely)) return null;
  const typed = state.sliceDoc(found.from, pos).toLowerCase();
  function getMatch({ label }: Completion): number[] {
    const at = label.toLowerCase().indexOf(typed);
    return at < 0 || typed === '' ? [] : [at, at + typed.length];
  }
  const options = found.choices.map(({ label, detail }) => ({ label, detail }));
  return { from: found.from, to: found.to, options, filter: false, getMatch };
}

const look = EditorView.theme({
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    maxHeight: '200px',
    maxWidth: '28rem',
    padding: '4px',
    fontFamily: 'var(--font-mono)',
    fontVariantLigatures: 'none',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': {
    display: 'flex',
    justifyContent: 'space-between',
    gap: '24px',
    padding: '0 8px',
    borderRadius: '5px',
    lineHeight: '24px',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent-wash)',
    color: 'var(--accent)',
  },
  '.cm-completionLabel, .cm-completionDetail': { overflow: 'hidden', textOverflow: 'ellipsis' },
  '.cm-completionMatchedText': { textDecoration: 'none', fontWeight: '700' },
  '.cm-completionDetail': {
    flexShrink: '100',
    color: 'var(--muted)',
    fontFamily: 'var(--font-sans)',
    fontStyle: 'normal',
  },
});

export function completion(topology: () => Topology | undefined): Extension {
  return [
    autocompletion({ override: [(context) => suggest(context, topology())], icons: false }),
    // With no list open, Tab still moves the focus on.
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
    look,
  ];
}
