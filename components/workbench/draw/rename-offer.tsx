import { useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import { listOf } from '@/lib/common/words';
import { renameNodes } from '@/lib/policy/rename';
import type { Renames } from '@/lib/topology/edit/renames';
import { delegationApi } from '@/components/client/delegation-api';
import { Button } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { Notice } from '@/components/ui/states';
import { OVER_CANVAS } from './save-notices';

interface RenameOfferProps {
  networkId: string;
  renames: Renames;
  /** The text in the policy's editor. */
  policy: string;
  onUpdate: (policy: string) => void;
  onClose: () => void;
}

/** The names of the delegations whose grant, and of those whose refinement, names a renamed node. */
async function delegationsNaming(networkId: string, renames: Renames) {
  const { delegations } = await delegationApi.tree(networkId);
  const refining: string[] = [];
  for (const { id, name, state } of delegations) {
    if (state === 'projected') continue;
    const { text } = (await delegationApi.view(id)).refinement;
    if (text && renameNodes(text, renames).replaced.length > 0) refining.push(name);
  }
  const granted = delegations.filter(({ locations }) => locations.some((at) => renames.has(at)));
  return { granted: granted.map(({ name }) => name), refining };
}

export function RenameOffer(props: RenameOfferProps): ReactNode {
  const { networkId, renames, policy, onUpdate, onClose } = props;
  const renamed = useMemo(() => renameNodes(policy, renames), [policy, renames]);
  const tenants = useQuery({
    queryKey: ['naming', networkId, [...renames]],
    queryFn: () => delegationsNaming(networkId, renames),
    gcTime: 0,
  });
  const { granted = [], refining = [] } = tenants.data ?? {};
  const { replaced, clashes, hasSyntaxErrors } = renamed;
  const old = [...new Set(replaced)];
  const remarks = [
    clashes.length > 0 && `The policy already uses ${listOf(clashes)} for something else.`,
    hasSyntaxErrors && 'Statements with syntax errors are not searched, and stay as they are.',
    granted.length > 0 &&
      `The old name is in the grant of ${listOf(granted, 8)}. Change that under Tenants.`,
    refining.length > 0 &&
      `The old name is in the refinement of ${listOf(refining, 8)}, which only its owner can change.`,
    tenants.error && `The delegations could not be searched. ${tenants.error.message}`,
  ].filter((remark) => typeof remark === 'string');
  if (old.length === 0 && remarks.length === 0) return null;

  const changes = (old.length > 0 ? old : [...renames.keys()]).map(
    (name) => `${name} is now ${renames.get(name)}`,
  );
  return (
    <Notice severity={remarks.length > 0 ? 'warning' : 'notice'} className={OVER_CANVAS}>
      <p>
        <span className="font-medium">{listOf(changes)}.</span>{' '}
        {old.length > 0 &&
          `The policy still names ${listOf(old)} in ${plural(replaced.length, 'place')}.`}
      </p>
      {remarks.map((remark) => (
        <p key={remark}>{remark}</p>
      ))}
      <div className="mt-2 flex gap-2">
        {old.length > 0 && (
          <Button look="primary" onClick={() => onUpdate(renamed.text)}>
            Update the policy
          </Button>
        )}
        <Button onClick={onClose}>{old.length > 0 ? 'Leave it' : 'Close'}</Button>
      </div>
    </Notice>
  );
}
