import { useState, type ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { NetworkSummary } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { deployApi } from '@/components/client/deploy-api';
import { NETWORKS_KEY, useAction } from '@/components/client/queries';
import { hasStatus } from '@/components/client/request';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/states';
import { NameField } from './name-field';

interface NetworkDialogProps {
  network: NetworkSummary;
  onClose: () => void;
}

export function RenameDialog({ network, onClose }: NetworkDialogProps): ReactNode {
  const [name, setName] = useState(network.name);
  const rename = useAction(NETWORKS_KEY, () => api.rename(network.id, name.trim()));
  return (
    <Dialog title="Rename network" description="Its address stays the same." onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          rename.mutate(undefined, { onSuccess: onClose });
        }}
      >
        <div className="px-5 pb-5">
          <NameField name={name} onChange={setName} />
        </div>
        {rename.error && <Notice severity="error">{rename.error.message}</Notice>}
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" look="primary" busy={rename.isPending} disabled={!name.trim()}>
            Rename
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

export function DeleteDialog({ network, onClose }: NetworkDialogProps): ReactNode {
  const { id, liveOn } = network;
  const remove = useAction(NETWORKS_KEY, (abandon: boolean) =>
    abandon ? deployApi.abandon(id) : api.remove(id),
  );
  const withdrawal =
    liveOn && liveOn !== 'live' ? `It will be withdrawn from ${PLACES[liveOn]}. ` : '';
  return (
    <Dialog
      title={`Delete “${network.name}”?`}
      description={`${withdrawal}Its topology and every revision of its policy will be lost for good.`}
      onClose={onClose}
    >
      {remove.error && <Notice severity="error">{remove.error.message}</Notice>}
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        {hasStatus(remove.error, 409) && (
          <Button
            className="order-first mr-auto"
            onClick={() => remove.mutate(true, { onSuccess: onClose })}
          >
            Delete, and leave its rules there
          </Button>
        )}
        <Button
          look="danger"
          busy={remove.isPending}
          onClick={() => remove.mutate(false, { onSuccess: onClose })}
        >
          Delete
        </Button>
      </DialogActions>
    </Dialog>
  );
}
