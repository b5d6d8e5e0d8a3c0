import { useState, type ReactNode } from 'react';
import {
  MAX_DELEGATION_NAME_LENGTH,
  MAX_PREDICATE_LENGTH,
  type DelegationSummary,
} from '@/lib/api/delegations';
import type { Grant } from '@/lib/delegation/types';
import { delegationApi } from '@/components/client/delegation-api';
import { useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/fields';
import { Notice } from '@/components/ui/states';
import type { Subtree } from '../subtree';
import { GrantOutcome, useOutcome } from './grant-outcome';
import { LocationPicker } from './location-picker';

interface GrantDialogProps {
  subtree: Subtree;
  /** The one to change. With none, a new one is made beneath the top. */
  existing?: DelegationSummary;
  onClose: () => void;
}

const toPercent = (share: number): string => String(Number((100 * share).toPrecision(10)));

/** The share that the children of the top leave, to offer half of. */
function freeShare({ delegations, top }: Subtree): number {
  const siblings = delegations.filter(({ parentId }) => parentId === top.delegationId);
  return Math.max(0, 1 - siblings.reduce((sum, { share }) => sum + share, 0));
}

export function GrantDialog({ subtree, existing, onClose }: GrantDialogProps): ReactNode {
  const { top, topology, queryKey } = subtree;
  const [form, setForm] = useState({
    name: existing?.name ?? '',
    ownerEmail: existing?.owner?.email ?? '',
    predicate: existing?.predicate ?? '',
    percent: existing ? toPercent(existing.share) : `${Math.round(50 * freeShare(subtree)) || 10}`,
  });
  const [locations, setLocations] = useState(existing?.locations ?? []);
  const share = form.percent.trim() === '' ? NaN : Number(form.percent) / 100;
  const isShare = share >= 0 && share <= 1;
  const predicate = form.predicate.trim();
  const grant = predicate && isShare ? { predicate, locations, share } : undefined;

  const outcome = useOutcome(grant, (asked) =>
    existing
      ? delegationApi.previewChange(existing.id, asked)
      : delegationApi.previewNew(top, asked),
  );
  const save = useAction(queryKey, (saved: Grant) => {
    const body = { ...saved, ownerEmail: form.ownerEmail.trim() };
    return existing
      ? delegationApi.change(existing.id, body)
      : delegationApi.create(top, { ...body, name: form.name.trim() });
  });
  const bind = (key: keyof typeof form) => ({
    required: true,
    value: form[key],
    onChange({ target }: { target: { value: string } }) {
      setForm({ ...form, [key]: target.value });
      save.reset();
    },
  });

  return (
    <Dialog
      wide
      title={existing ? `Change “${existing.name}”` : `Delegate part of “${subtree.name}”`}
      description={
        existing
          ? 'The tenant’s policy is verified again. If it no longer holds, it falls back to the new projection.'
          : 'The tenant may refine their part and hand it on, but can never go beyond it.'
      }
      onClose={onClose}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (grant) save.mutate(grant, { onSuccess: onClose });
        }}
      >
        <div className="grid min-h-80 grid-cols-[26rem_minmax(0,1fr)] border-t">
          <div className="grid grid-cols-1 content-start gap-4 p-5">
            <div className="grid grid-cols-[2fr_3fr] gap-3">
              <Field label="Name">
                <Input
                  disabled={existing !== undefined}
                  maxLength={MAX_DELEGATION_NAME_LENGTH}
                  {...bind('name')}
                />
              </Field>
              <Field label="Owner’s email">
                <Input type="email" {...bind('ownerEmail')} />
              </Field>
            </div>
            <Field label="Packets">
              <textarea
                rows={2}
                spellCheck={false}
                placeholder="A predicate, such as ip.src = 10.0.2.0/24"
                maxLength={MAX_PREDICATE_LENGTH}
                className="resize-none rounded-md border bg-panel px-2 py-1 font-mono text-sm placeholder:text-muted"
                {...bind('predicate')}
              />
            </Field>
            <div className="grid grid-cols-[6rem_1fr] items-end gap-3">
              <Field label="Share, in percent">
                <Input inputMode="decimal" aria-invalid={!isShare} {...bind('percent')} />
              </Field>
              <p className={`pb-1.5 text-xs ${isShare ? 'text-muted' : 'text-bad'}`}>
                {isShare
                  ? 'of each cap and guarantee that they fall under'
                  : 'A share is a number from 0 to 100.'}
              </p>
            </div>
            <LocationPicker topology={topology} chosen={locations} onChange={setLocations} />
          </div>
          <GrantOutcome outcome={grant && outcome} />
        </div>
        {save.error && <Notice severity="error">{save.error.message}</Notice>}
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            type="submit"
            look="primary"
            busy={save.isPending}
            disabled={!grant || (outcome.isCurrent && !outcome.preview)}
          >
            {existing ? 'Save' : 'Delegate'}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
