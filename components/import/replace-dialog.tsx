import { useState, type ReactNode } from 'react';
import type { Network } from '@/lib/api/types';
import type { Topology } from '@/lib/topology/model';
import { api } from '@/components/client/api';
import { networkKey, useAction } from '@/components/client/queries';
import { hasStatus } from '@/components/client/request';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { plural } from '@/components/ui/format';
import { Notice } from '@/components/ui/states';
import { useCheck } from '@/components/workbench/editor/use-check';
import { selectPart } from '@/components/workbench/use-selection';
import { Messages } from './preview-form';
import type { Source } from './source';
import { topologyChanges } from './topology-changes';
import { TopologyForm } from './topology-form';

/** More would push the assumptions out of sight. */
const SHOWN_ERRORS = 2;

function Effects(props: { before: Topology; after: Topology; policy: string }): ReactNode {
  const { before, after, policy } = props;
  const changes = topologyChanges(before, after);
  const errors = useCheck(policy, after)?.diagnostics.filter((d) => d.severity === 'error') ?? [];
  return (
    <>
      <Messages
        title={changes.length > 0 ? 'What changes' : 'It has the same nodes as now'}
        diagnostics={changes}
      />
      {errors.length > 0 && (
        <Messages
          title={`The policy will have ${plural(errors.length, 'error')} to mend`}
          diagnostics={errors.slice(0, SHOWN_ERRORS)}
        />
      )}
    </>
  );
}

interface ReplaceDialogProps {
  network: Network;
  /** The text in the editor. */
  policy: string;
  onClose: () => void;
}

export function ReplaceDialog({ network, policy, onClose }: ReplaceDialogProps): ReactNode {
  const [source, setSource] = useState<Source>('');
  // Only the revision that the preview was compared with may be replaced.
  const [base, setBase] = useState(network.topology);
  const replace = useAction(networkKey(network.id), (topology: Topology) =>
    api.saveTopology(network.id, topology, base.revision),
  );
  const isStale = network.topology.revision !== base.revision && !replace.isPending;

  function save(topology: Topology): void {
    replace.mutate(topology, {
      onSuccess() {
        // A link is selected by its index, which now means another.
        selectPart({});
        onClose();
      },
    });
  }

  function notice(): ReactNode {
    if (isStale) {
      const compare = <Button onClick={() => setBase(network.topology)}>Compare again</Button>;
      return (
        <Notice severity="warning" action={compare}>
          The topology was changed elsewhere since you opened this.
        </Notice>
      );
    }
    if (!replace.error || hasStatus(replace.error, 409)) return null;
    return <Notice severity="error">{replace.error.message}</Notice>;
  }

  return (
    <Dialog
      wide
      title="Replace the topology"
      description="The policy stays as it is, and so does whatever is deployed."
      onClose={onClose}
    >
      <TopologyForm
        source={source}
        onSource={setSource}
        effects={(after) => <Effects before={base.topology} after={after} policy={policy} />}
        notice={notice()}
        action="Replace"
        busy={replace.isPending}
        onSave={isStale ? undefined : save}
        onClose={onClose}
      />
    </Dialog>
  );
}
