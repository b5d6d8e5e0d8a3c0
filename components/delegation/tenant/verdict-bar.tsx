import { CircleAlert, CircleCheck, Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Acceptance, DelegationView } from '@/lib/api/delegations';
import { Button, Spinner } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import type { Refinement } from './use-refinement';

const GOOD = <CircleCheck aria-hidden size={15} className="shrink-0 text-good" />;
const BAD = <CircleAlert aria-hidden size={15} className="shrink-0 text-bad" />;
const BUSY = <Spinner />;

const CHANGES: Record<Acceptance['change'], string> = {
  none: 'Nothing changes on the devices.',
  rates: 'Only rates change, so nothing was compiled.',
  paths: 'Its paths were compiled and checked.',
};

function describe(view: DelegationView, refinement: Refinement): [ReactNode, string, string] {
  const { verdict, submit, editedFrom } = refinement;
  if (submit.isPending) return [BUSY, 'Submitted', 'The server is verifying and compiling it.'];
  if (verdict === 'refused') return [BAD, 'Refused by the server', 'What was in force still is.'];
  if (verdict === 'invalid') return [BAD, 'Refused', 'This does not refine the parent’s policy.'];
  if (verdict === 'verifying') return [BUSY, 'Verifying', ''];
  if (editedFrom !== undefined) return [GOOD, 'Verified', 'It refines the parent’s policy.'];
  if (view.refinement.text === null)
    return [GOOD, 'As delegated', 'Split it, narrow its paths or divide its rates.'];
  if (view.state !== 'refined') return [BAD, 'Not in force', 'The projection stands in for it.'];
  const isOurs = submit.data?.revision === view.refinement.revision;
  return [GOOD, 'Accepted', isOurs ? CHANGES[submit.data!.change] : ''];
}

interface VerdictBarProps {
  view: DelegationView;
  refinement: Refinement;
}

function BackToProjection({ refinement: { submit } }: Omit<VerdictBarProps, 'view'>): ReactNode {
  const [asking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  function confirm(): void {
    submit.mutate(null);
    close();
  }
  return (
    <>
      <Button disabled={submit.isPending} onClick={() => setAsking(true)}>
        Back to the projection
      </Button>
      {asking && (
        <Dialog
          title="Go back to the projection?"
          description="Your policy is withdrawn, and the parent’s is in force as it was delegated. Until you leave this page, undo in the editor brings your text back."
          onClose={close}
        >
          <DialogActions>
            <Button onClick={close}>Cancel</Button>
            <Button look="danger" onClick={confirm}>
              Withdraw my policy
            </Button>
          </DialogActions>
        </Dialog>
      )}
    </>
  );
}

export function VerdictBar({ view, refinement }: VerdictBarProps): ReactNode {
  const { text, draft, editedFrom, verdict, submit } = refinement;
  const [mark, word, detail] = describe(view, refinement);
  const isEdited = editedFrom !== undefined;
  const mayHold = verdict === 'valid' || verdict === 'refused';
  return (
    <div className="flex h-11 shrink-0 items-center gap-2 px-3 text-sm">
      <p role="status" aria-label="Verdict" className="flex min-w-0 flex-1 items-center gap-2">
        {mark}
        <span className="shrink-0 font-semibold">{word}</span>{' '}
        <span className="truncate text-muted">{detail}</span>
      </p>
      {view.may.refine && (
        <>
          {isEdited && (
            <Button look="quiet" disabled={submit.isPending} onClick={() => draft.discard()}>
              Discard draft
            </Button>
          )}
          {view.refinement.text !== null && <BackToProjection refinement={refinement} />}
          <Button
            look="primary"
            icon={Send}
            busy={submit.isPending}
            disabled={!mayHold || (!isEdited && view.state !== 'fallen-back')}
            onClick={() => submit.mutate(text)}
          >
            Submit
          </Button>
        </>
      )}
    </div>
  );
}
