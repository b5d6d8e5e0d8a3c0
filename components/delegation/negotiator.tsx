import type { ReactNode } from 'react';
import type { StanceEdit } from '@/lib/api/delegations';
import { SCHEME_NAMES } from '@/lib/delegation/types';
import { delegationApi } from '@/components/client/delegation-api';
import { useAction } from '@/components/client/queries';
import { Segmented } from '@/components/ui/segmented';
import { Notice } from '@/components/ui/states';
import type { Subtree } from './subtree';
import { SCHEMES } from './words';

const CHOICES = SCHEME_NAMES.map((scheme) => [scheme, SCHEMES[scheme].name] as const);

interface ConsentProps {
  label: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
  children: string;
}

function Consent({ label, onChange, children, ...input }: ConsentProps): ReactNode {
  return (
    <label className="flex items-start gap-2 text-sm">
      <input
        type="checkbox"
        className="mt-0.5 size-3.5 shrink-0 accent-accent"
        onChange={({ target }) => onChange(target.checked)}
        {...input}
      />
      <span>
        <span className="block font-medium">{label}</span>
        <span className="text-muted">{children}</span>
      </span>
    </label>
  );
}

/** How the top of the subtree divides its bandwidth, and whether it shares with its siblings. */
export function Negotiator({ subtree }: { subtree: Subtree }): ReactNode {
  const { top, may, queryKey } = subtree;
  const change = useAction(queryKey, (edit: StanceEdit) => delegationApi.setStance(top, edit));
  const { scheme, lends, borrows } = {
    ...subtree.stance,
    ...(change.isPending && change.variables),
  };
  return (
    <fieldset disabled={!may.change} aria-label="Negotiator" className="min-w-0 border-b">
      <div className="flex h-10 items-center justify-between gap-2 px-3">
        <h2 className="font-semibold">Negotiator</h2>
        <Segmented
          label="Scheme"
          choices={CHOICES}
          value={scheme}
          onChange={(chosen) => change.mutate({ scheme: chosen })}
        />
      </div>
      <div className="grid gap-3 px-3 pb-3">
        <p className="min-h-9 text-sm text-muted">{SCHEMES[scheme].does}</p>
        {top.delegationId !== null && (
          <>
            <Consent
              label="Lend what is not needed"
              checked={lends}
              disabled={!may.lend}
              onChange={(checked) => change.mutate({ lends: checked })}
            >
              {may.lend
                ? 'Others under your parent may use it, until you need it again.'
                : 'Only the tenant can consent to this.'}
            </Consent>
            <Consent
              label="Borrow what others lend"
              checked={borrows}
              onChange={(checked) => change.mutate({ borrows: checked })}
            >
              Caps that fill the share may grow past it, if the parent’s negotiator has some spare.
            </Consent>
          </>
        )}
      </div>
      {change.error && <Notice severity="error">{change.error.message}</Notice>}
    </fieldset>
  );
}
