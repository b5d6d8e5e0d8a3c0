import { Check, History } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Badge } from '@/components/ui/badge';
import { Button, IconButton, Spinner } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import type { DraftState, TextDraft } from './text-draft';
import { PolicyEditor, type PolicyEditorProps } from './policy-editor';

export function SaveState({ status, base }: DraftState): ReactNode {
  if (status === 'failed' || status === 'conflict') return <Badge tone="bad">Not saved</Badge>;
  if (status === 'saving') {
    return (
      <>
        <Spinner /> Saving
      </>
    );
  }
  return (
    <>
      <Check aria-hidden size={14} /> Saved as revision {base.revision}
    </>
  );
}

export function PolicyPane({
  state,
  onHistory,
  ...editor
}: PolicyEditorProps & { draft: TextDraft; state: DraftState; onHistory: () => void }): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { draft } = editor;
  return (
    <section aria-label="Policy editor" className="flex flex-col border-r bg-panel">
      <PaneBar>
        <h2 className="flex-1 text-sm font-medium">Policy</h2>
        <p className="flex items-center gap-1.5 text-sm text-muted figures">
          <SaveState {...state} />
        </p>
        <div className="-mr-2 flex">
          <IconButton icon={History} label="Earlier revisions" onClick={onHistory} />
        </div>
      </PaneBar>
      {state.status === 'failed' && (
        <Notice severity="error" action={<Button onClick={() => draft.save()}>Try again</Button>}>
          {state.error} Your text is kept in this tab, even if you reload it.
        </Notice>
      )}
      {state.status === 'conflict' && (
        <Notice severity="warning">
          This policy was saved elsewhere while you were editing. Save yours as the next revision,
          or load theirs: undo then brings your text back.
          <div className="mt-2 flex gap-2">
            <Button onClick={() => draft.keepMine()}>Save mine</Button>
            <Button onClick={() => draft.takeTheirs()}>Load theirs</Button>
          </div>
        </Notice>
      )}
      <PolicyEditor {...editor} readOnly={!mayChange} />
    </section>
  );
}
