import { Lock } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import type { DelegationView, OwnStatement } from '@/lib/api/delegations';
import { Badge } from '@/components/ui/badge';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { PolicyEditor, type EditorHandle } from '@/components/workbench/editor/policy-editor';
import { PolicyText } from '@/components/workbench/editor/policy-text';
import { useCursorSelection } from '@/components/workbench/use-cursor-selection';
import { formatLimits } from '../words';
import { useRefinement } from './use-refinement';
import { VerdictBar } from './verdict-bar';

interface RefinementPaneProps {
  view: DelegationView;
  projection: string;
  selected: OwnStatement | undefined;
}

/** The tenant's editor beside the parent's policy, and the verdict beneath both. */
export function RefinementPane({ view, projection, selected }: RefinementPaneProps): ReactNode {
  const refinement = useRefinement(view, projection);
  const { draft, text, editedFrom, verdict, diagnostics, submit } = refinement;
  const editor = useRef<EditorHandle>(null);
  // The lines of the statements are those of the text that is in force.
  const isInForce = editedFrom === undefined && view.state !== 'fallen-back';
  const onCursor = useCursorSelection(isInForce ? view.statements : undefined, selected);
  const { revision } = view.refinement;
  const isOfThisText = submit.variables === null || submit.variables === text;
  const failure = isOfThisText && verdict !== 'refused' ? submit.error : null;

  return (
    <div className="grid grid-cols-2 grid-rows-[minmax(0,1fr)_auto] border-r bg-panel">
      <section aria-label="From the parent" className="flex flex-col border-r">
        <PaneBar>
          <h2 className="shrink-0 text-sm font-medium">Parent’s policy</h2>
          <Lock role="img" aria-label="Read-only" size={12} className="shrink-0 text-muted" />
          <p className="flex-1 truncate text-right text-sm text-muted figures">
            {formatLimits(view)}
          </p>
        </PaneBar>
        <div className="flex min-h-0 flex-1 flex-col bg-canvas [--panel:var(--canvas)]">
          <PolicyText label="Projection" text={projection} />
        </div>
      </section>
      <section aria-label="Policy editor" className="flex flex-col">
        <PaneBar>
          <h2 className="flex-1 text-sm font-medium">
            {view.may.lend ? 'Your policy' : 'Tenant’s policy'}
          </h2>
          {editedFrom !== undefined && <Badge tone="warn">Draft, not submitted</Badge>}
        </PaneBar>
        {editedFrom !== undefined && editedFrom < revision && !submit.isPending && (
          <Notice severity="warning">
            This policy was changed elsewhere since you began your draft. Submit to replace that, or
            discard the draft to see it.
          </Notice>
        )}
        {view.may.refine ? (
          <PolicyEditor
            ref={editor}
            draft={draft}
            topology={view.topology}
            diagnostics={verdict === 'verifying' ? undefined : diagnostics}
            marked={isInForce ? selected : undefined}
            onCursor={onCursor}
          />
        ) : (
          <PolicyText label="Policy" text={text} />
        )}
      </section>
      <section aria-label="Verification" className="col-span-full border-t">
        {failure && (
          <Notice severity="error" className="border-b">
            {failure.message} Your text is kept.
          </Notice>
        )}
        {diagnostics.length > 0 && (
          <div className="max-h-40 overflow-y-auto border-b py-1">
            <DiagnosticList
              label="Evidence"
              diagnostics={diagnostics}
              onPick={({ line = 1, column }) => editor.current?.goTo(line, column)}
            />
          </div>
        )}
        <VerdictBar view={view} refinement={refinement} />
      </section>
    </div>
  );
}
