import type { ReactNode, Ref } from 'react';
import { useCursorSelection } from '../use-cursor-selection';
import { useWorkbench } from '../use-workbench';
import type { EditorHandle } from './policy-editor';
import { PolicyPane } from './policy-pane';

export function WorkbenchEditor({ ref }: { ref: Ref<EditorHandle> }): ReactNode {
  const { draft, draftState, problems, compiler, statement } = useWorkbench();
  const onCursor = useCursorSelection(compiler.current?.report?.statements, statement?.report);
  return (
    <PolicyPane
      ref={ref}
      draft={draft}
      state={draftState}
      diagnostics={problems.current ? problems.diagnostics : undefined}
      marked={compiler.current?.id === compiler.plan?.id ? statement?.report : undefined}
      onCursor={onCursor}
    />
  );
}
