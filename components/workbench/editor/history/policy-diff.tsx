import { unifiedMergeView } from '@codemirror/merge';
import { EditorView } from '@codemirror/view';
import { useEffect, useRef, type ReactNode } from 'react';
import { policyReading } from '../extensions';

const wash = (colour: string, percent: number): string =>
  `color-mix(in srgb, var(--${colour}) ${percent}%, transparent)`;
const sign = (mark: string, colour: string): Record<string, string> => ({
  content: `"${mark}"`,
  position: 'absolute',
  left: '6px',
  textIndent: '0',
  color: `var(--${colour})`,
});
const marked = (colour: string): Record<string, string> => ({
  background: 'none',
  boxShadow: `0 2px ${wash(colour, 60)}`,
});

const look = EditorView.theme({
  '.cm-content .cm-line, .cm-content div.cm-deletedLine': {
    position: 'relative',
    padding: '0 8px 0 calc(22px + 4ch)',
    textIndent: '-4ch',
  },
  '&.cm-merge-b .cm-changedLine': { background: wash('good', 7) },
  '.cm-content .cm-deletedChunk': { padding: '0', background: 'var(--bad-wash)' },
  '.cm-changedLine::before': sign('+', 'good'),
  'div.cm-deletedLine::before': sign('−', 'bad'),
  '&.cm-merge-b .cm-content .cm-changedText': marked('good'),
  '&.cm-merge-b .cm-content .cm-deletedText': marked('bad'),
  '.cm-content .cm-collapsedLines': {
    padding: '2px 22px',
    background: 'var(--hover)',
    color: 'var(--muted)',
    fontFamily: 'var(--font-sans)',
    '&::before, &::after': { display: 'none' },
  },
});

/** One text with the lines that it lost and gained on the way to another. */
export function PolicyDiff({ before, after }: { before: string; after: string }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const merge = unifiedMergeView({
      original: before.replace(/\r\n?/g, '\n'),
      mergeControls: false,
      gutter: false,
      syntaxHighlightDeletions: false,
      collapseUnchanged: { margin: 4, minSize: 8 },
      diffConfig: { scanLimit: 20_000, timeout: 200 },
    });
    const extensions = [look, policyReading('Changes'), merge];
    const view = new EditorView({ parent: container.current!, doc: after, extensions });
    return () => view.destroy();
  }, [before, after]);
  return <div ref={container} className="min-h-0 flex-1" />;
}
