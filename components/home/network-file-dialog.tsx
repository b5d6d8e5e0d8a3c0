import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useId, useState, type ReactNode } from 'react';
import type { Network } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { NETWORKS_KEY } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/states';
import { NameField } from './name-field';
import { readNetworkFile } from './network-file';

/** Opens the new network at once, unless something is not as it was: that is said first. */
export function NetworkFileDialog(props: { file: File; onClose: () => void }): ReactNode {
  const { file, onClose } = props;
  const router = useRouter();
  const client = useQueryClient();
  const open = ({ id }: Network): void => router.push(`/networks/${id}`);
  const content = useQuery({
    queryKey: ['network-file', useId(), file.name],
    queryFn: () => readNetworkFile(file),
    retry: false,
    staleTime: Infinity,
    gcTime: 0,
  });
  const [typedName, setName] = useState<string>();
  const filedName = content.data?.name;
  const name = typedName ?? (typeof filedName === 'string' ? filedName : '');
  const send = useMutation({
    mutationFn: () => api.importNetwork(content.data!, typedName?.trim()),
    onSuccess({ network, diagnostics }) {
      void client.invalidateQueries({ queryKey: NETWORKS_KEY });
      if (diagnostics.length === 0) open(network);
    },
  });

  if (send.data?.diagnostics.length) {
    const { network, diagnostics } = send.data;
    return (
      <Dialog
        title={`Imported “${network.name}”`}
        description="What differs from the other server."
        onClose={onClose}
      >
        <div className="border-t p-2">
          <DiagnosticList label="Notes" diagnostics={diagnostics} />
        </div>
        <DialogActions>
          <Button look="primary" autoFocus onClick={() => open(network)}>
            Open the network
          </Button>
        </DialogActions>
      </Dialog>
    );
  }

  const error = content.error ?? send.error;
  return (
    <Dialog
      title="Import a network"
      description={`${file.name} becomes a new network, with its history and tenants. Nothing is deployed.`}
      onClose={onClose}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          send.mutate();
        }}
      >
        {!content.error && (
          <div className="px-5 pb-5">
            <NameField name={name} onChange={setName} />
          </div>
        )}
        {error && (
          <Notice severity="error" className="px-5">
            Nothing was imported. {error.message}
          </Notice>
        )}
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            type="submit"
            look="primary"
            busy={send.isPending || send.isSuccess}
            disabled={!content.data || typedName?.trim() === ''}
          >
            Import
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
