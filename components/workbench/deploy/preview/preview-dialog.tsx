import { skipToken, useQuery } from '@tanstack/react-query';
import { Rocket, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import type { TargetKind } from '@/lib/deploy/target';
import { api } from '@/components/client/api';
import { deployApi } from '@/components/client/deploy-api';
import { Dialog } from '@/components/ui/dialog';
import { Segmented } from '@/components/ui/segmented';
import { Failed, Loading } from '@/components/ui/states';
import { hasPlan } from '../../compile/use-compiler';
import { select, useSelection } from '../../use-selection';
import { useWorkbench } from '../../use-workbench';
import { useDeployment, useTopologyAt } from '../queries';
import { TargetHelp } from '../target-help';
import { TARGETS } from '../use-deployer';
import { Review } from './review';
import type { Send } from './use-rollout';

function describeStart({ live }: Network, target: TargetKind | undefined): string {
  if (!live) return 'Nothing is running yet.';
  const now = `Revision ${live.policyRevision} is running on ${PLACES[live.target]}`;
  return !target || live.target === target ? `${now}.` : `${now}, and will stop.`;
}

function DeployDialog({ target }: { target: TargetKind }): ReactNode {
  const { network, topology, compiler, deployer } = useWorkbench();
  const label = `Deploy revision ${network.policy.revision}`;
  const controls = (
    <div className="flex items-center gap-1">
      <TargetHelp labNeeds={deployer.labNeeds} caution={deployer.caution} />
      <Segmented
        label="Target"
        choices={TARGETS}
        value={target}
        onChange={(preview) => select({ preview })}
      />
    </div>
  );
  return (
    <Dialog
      wide
      title={`${label} to ${PLACES[target]}`}
      description={describeStart(network, target)}
      onClose={deployer.closePreview}
    >
      <Review
        plan={hasPlan(compiler.current) ? compiler.current : undefined}
        topology={topology}
        target={target}
        blocked={deployer.blocked}
        controls={controls}
        confirm={{ label, icon: Rocket, send: deployer.confirm }}
      />
    </Dialog>
  );
}

function RollbackDialog({ to }: { to: string }): ReactNode {
  const { network, deployer } = useWorkbench();
  const deployment = useDeployment(network.id, to);
  const earlier = deployment.data;
  const topology = useTopologyAt(network.id, earlier?.topologyRevision);
  const compilation = useQuery({
    queryKey: ['rollback', earlier?.compilationId],
    queryFn: earlier ? () => api.compilation(network.id, earlier.compilationId) : skipToken,
    staleTime: Infinity,
    gcTime: 0,
  });
  const failed = [deployment, topology, compilation].find(({ error }) => error);
  const label = earlier ? `Roll back to revision ${earlier.policyRevision}` : 'Roll back';
  const send: Send = (guards) => deployApi.returnTo(network.id, to, guards);
  return (
    <Dialog
      wide
      title={earlier ? `${label} on ${PLACES[earlier.target]}` : label}
      description={`${describeStart(network, earlier?.target)} The editor keeps its text.`}
      onClose={deployer.closePreview}
    >
      {earlier && topology.data && hasPlan(compilation.data) ? (
        <Review
          plan={compilation.data}
          topology={topology.data.topology}
          target={earlier.target}
          confirm={{ label, icon: Undo2, send }}
        />
      ) : (
        <div className="h-[min(54dvh,30rem)] border-t">
          {failed?.error ? (
            <Failed
              title="The deployment did not load"
              error={failed.error}
              retry={failed.refetch}
            />
          ) : (
            <Loading>Loading the deployment</Loading>
          )}
        </div>
      )}
    </Dialog>
  );
}

/** The address's `preview` names a target for the editor's plan, or a deployment to roll back to. */
export function PreviewDialog(): ReactNode {
  const { previewing, target } = useWorkbench().deployer;
  const { preview } = useSelection();
  if (previewing && target) return <DeployDialog target={target} />;
  return preview ? <RollbackDialog key={preview} to={preview} /> : null;
}
