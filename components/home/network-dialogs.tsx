import { useState, type ReactNode } from 'react';
import type { NetworkSummary } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { NETWORKS_KEY, useAction } from '@/components/client/queries';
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
  const remove = useAction(NETWORKS_KEY, () => api.remove(network.id));
  const withdrawal = network.liveOn ? `It will be withdrawn from the ${network.liveOn}. ` : '';
  return (
    <Dialog
      title={`Delete “${network.name}”?`}
      description={`${withdrawal}Its topology and every revision of its policy will be lost for good.`}
      onClose={onClose}
    >
      {remove.error && <Notice severity="error">{remove.error.message}</Notice>}
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          look="danger"
          busy={remove.isPending}
          onClick={() => remove.mutate(undefined, { onSuccess: onClose })}
        >
          Delete
        </Button>
      </DialogActions>
    </Dialog>
  );
}
