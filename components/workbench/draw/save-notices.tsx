import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import type { DraftState } from '../editor/text-draft';
import { select } from '../use-selection';
import type { DrawingSession } from './drawing-session';

export const OVER_CANVAS = 'pointer-events-auto max-w-xl rounded-md border shadow-sm';

interface SaveNoticeProps {
  session: DrawingSession;
  save: DraftState;
  hasErrors: boolean;
}

/** Why the drawing is not saved, and the ways out. */
export function SaveNotice({ session, save, hasErrors }: SaveNoticeProps): ReactNode {
  if (save.status === 'conflict') {
    const canMerge = session.merged() !== undefined;
    return (
      <Notice severity="warning" className={OVER_CANVAS}>
        This topology was saved elsewhere while you were drawing, and{' '}
        {canMerge ? 'the changes fit together' : 'you both changed the same part'}. Saving only
        yours takes their changes away. If you load theirs, undo brings your drawing back.
        <div className="mt-2 flex gap-2">
          {canMerge && (
            <Button look="primary" onClick={() => session.keepBoth()}>
              Keep both
            </Button>
          )}
          <Button onClick={() => session.draft.keepMine()}>Save only mine</Button>
          <Button onClick={() => session.takeTheirs()}>Load theirs</Button>
        </div>
      </Notice>
    );
  }
  if (hasErrors) {
    const discard = <Button onClick={() => session.discard()}>Discard changes</Button>;
    return (
      <Notice severity="error" className={OVER_CANVAS} action={discard}>
        The drawing is kept in this tab until its errors are mended.
      </Notice>
    );
  }
  if (save.status !== 'failed') return null;
  const retry = <Button onClick={() => session.draft.save()}>Try again</Button>;
  return (
    <Notice severity="error" className={OVER_CANVAS} action={retry}>
      {save.error} Your drawing is kept in this tab.
    </Notice>
  );
}

/** For the other views, which show the topology as it was last saved. */
export function UnsavedDrawing({ save }: { save: DraftState }): ReactNode {
  if (save.status !== 'failed' && save.status !== 'conflict') return null;
  const open = <Button onClick={() => select({ view: 'draw' })}>Open the drawing</Button>;
  return (
    <Notice severity="warning" className="border-b" action={open}>
      Your drawing has changes that are not saved, so they are not shown here.
    </Notice>
  );
}
