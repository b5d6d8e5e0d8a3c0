import { useState, type ReactNode } from 'react';
import { MAX_NAME_LENGTH } from '@/lib/api/types';
import type { Topology } from '@/lib/topology/model';
import type { Source } from '@/components/import/source';
import { TopologyForm } from '@/components/import/topology-form';
import { Dialog } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/states';
import { NameField } from './name-field';
import { starterPolicy } from './starter-policy';
import { useCreateNetwork } from './use-create-network';

function nameFor(source: Source): string {
  if (typeof source === 'string') return 'Pasted network';
  return source.name.replace(/(?<=.)(\.clab)?\.[^.]*$/, '').slice(0, MAX_NAME_LENGTH);
}

export function ImportDialog(props: { source: Source; onClose: () => void }): ReactNode {
  const [source, setSource] = useState(props.source);
  const [typedName, setName] = useState<string>();
  const name = typedName ?? nameFor(source);
  const create = useCreateNetwork();
  const save = (topology: Topology): void =>
    create.mutate({ name: name.trim(), topology, policy: starterPolicy(topology) });

  return (
    <Dialog
      wide
      title="Import a topology"
      description="Nothing is saved until you import it."
      onClose={props.onClose}
    >
      <TopologyForm
        source={source}
        onSource={setSource}
        fields={<NameField name={name} onChange={setName} />}
        notice={create.error && <Notice severity="error">{create.error.message}</Notice>}
        action="Import"
        busy={create.isPending || create.isSuccess}
        onSave={name.trim() ? save : undefined}
        onClose={props.onClose}
      />
    </Dialog>
  );
}
