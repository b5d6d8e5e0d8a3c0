import { forEachDiagnostic, type Action } from '@codemirror/lint';
import type { EditorState } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { Lightbulb } from 'lucide-react';
import type { ReactNode, Ref } from 'react';

/** Those of the nearest problem on the cursor's line that has any. */
export function fixesAtCursor(state: EditorState): readonly Action[] {
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  let nearest = { distance: Infinity, actions: [] as readonly Action[] };
  forEachDiagnostic(state, ({ actions }, from, to) => {
    const distance = Math.max(0, from - head, head - to);
    if (actions?.length && from <= line.to && to >= line.from && distance < nearest.distance)
      nearest = { distance, actions };
  });
  return nearest.actions;
}

interface FixListProps {
  ref: Ref<HTMLDivElement>;
  view: EditorView;
  fixes: readonly Action[];
}

export function FixList({ ref, view, fixes }: FixListProps): ReactNode {
  return (
    <div
      ref={ref}
      role="group"
      aria-label="Quick fixes"
      className="flex min-w-0 items-center gap-1"
      onKeyDown={({ key }) => key === 'Escape' && view.focus()}
    >
      <Lightbulb aria-hidden size={14} className="shrink-0 text-accent" />
      {fixes.map(({ name, apply }) => (
        <button
          key={name}
          type="button"
          title={name}
          className="h-6 truncate rounded-md bg-accent-wash px-2 text-sm font-medium text-accent hover:ring hover:ring-accent-line"
          onClick={() => apply(view, 0, 0)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
