import { EditorView } from '@codemirror/view';
import { useEffect, useRef, type ReactNode } from 'react';
import { offsetOf, policyReading } from './extensions';

interface PolicyTextProps {
  label: string;
  text: string;
  /** The line to show at the top. */
  line?: number;
}

/** A policy as the editor shows it, but read-only. */
export function PolicyText({ label, text, line = 1 }: PolicyTextProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const extensions = policyReading(label);
    const view = new EditorView({ parent: container.current!, doc: text, extensions });
    if (line > 1) {
      const start = offsetOf(view.state.doc, line);
      view.dispatch({ effects: EditorView.scrollIntoView(start, { y: 'start' }) });
    }
    return () => view.destroy();
  }, [label, text, line]);
  return <div ref={container} className="min-h-0 flex-1" />;
}
