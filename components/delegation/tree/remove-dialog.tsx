import type { ReactNode } from 'react';
import type { DelegationSummary } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { plural } from '@/components/ui/format';
import { Notice } from '@/components/ui/states';
import { branchesOf, type Subtree } from '../subtree';

interface RemoveDialogProps {
  subtree: Subtree;
  delegation: DelegationSummary;
  onClose: () => void;
}

export function RemoveDialog({ subtree, delegation, onClose }: RemoveDialogProps): ReactNode {
  const remove = useAction(subtree.queryKey, () =>
    delegationApi.remove(delegation.id).then(onClose),
  );
  const beneath = branchesOf(subtree.delegations, delegation.id).length;
  const others = beneath > 0 ? `, with the ${plural(beneath, 'delegation')} beneath it` : '';
  return (
    <Dialog
      title={`Remove “${delegation.name}”?`}
      description={`Its packets and its share go back to its parent. The tenant’s policy will be lost for good${others}.`}
      onClose={onClose}
    >
      {remove.error && <Notice severity="error">{remove.error.message}</Notice>}
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button look="danger" busy={remove.isPending} onClick={() => remove.mutate()}>
          Remove
        </Button>
      </DialogActions>
    </Dialog>
  );
}
