import { EditorView } from '@codemirror/view';
import { useEffect, useRef, type ReactNode } from 'react';
import { policyReading } from './extensions';

/** A policy as the editor shows it, but read-only. */
export function PolicyText({ label, text }: { label: string; text: string }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const extensions = policyReading(label);
    const view = new EditorView({ parent: container.current!, doc: text, extensions });
    return () => view.destroy();
  }, [label, text]);
  return <div ref={container} className="min-h-0 flex-1" />;
}
