import type { ReactNode } from 'react';
import type { Network } from '@/lib/api/types';
import type { Topology } from '@/lib/topology/model';
import { useMayChangeNetworks } from '@/components/account/caller';
import type { NewFlow } from '@/components/client/api';
import { Failed, Loading, Notice } from '@/components/ui/states';
import type { Deployer } from '@/components/workbench/deploy/use-deployer';
import { NotRunning } from '@/components/workbench/live/not-running';
import { TrafficPanel } from '@/components/workbench/live/traffic-panel';
import { useWorkbench } from '@/components/workbench/use-workbench';
import { SchemeStarter, useStarter } from './scheme-starter';
import { SharingView } from './sharing-view';
import type { Subtree } from './subtree';
import { treeKey, useTree } from './use-tree';

interface NetworkTenantsProps {
  network: Network;
  /** The topology that is deployed, if any is. */
  deployed: Topology | undefined;
  deployer: Deployer;
  suggested: NewFlow[];
}

/** The workbench's view of a network's whole tree. */
export function NetworkTenants(props: NetworkTenantsProps): ReactNode {
  const { network, deployed, deployer, suggested } = props;
  const mayChange = useMayChangeNetworks();
  const { running } = useWorkbench().live;
  const query = useTree(network.id);
  const starter = useStarter(network, deployer, suggested);
  const tree = query.data;
  if (!tree) {
    return query.error ? (
      <Failed title="The tenants did not load" error={query.error} retry={query.refetch} />
    ) : (
      <Loading>Loading the tenants</Loading>
    );
  }

  const subtree: Subtree = {
    ...tree,
    top: { networkId: network.id, delegationId: null },
    name: network.name,
    topology: deployed ?? network.topology.topology,
    may: { change: mayChange, lend: false },
    queryKey: treeKey(network.id),
  };
  const negotiates = tree.delegations.length > 0 || tree.stance.scheme !== 'fixed';
  const basis = tree.basis?.policyRevision ?? network.policy.revision;

  function idle(): ReactNode {
    if (network.live) return null;
    if (!negotiates && !deployer.deploying)
      return <SchemeStarter starter={mayChange ? starter : { ...starter, disabled: true }} />;
    return <NotRunning deployer={deployer} unenforced={[]} />;
  }

  return (
    <>
      {tree.problem && (
        <Notice severity="error" className="border-b">
          The tenants’ changes could not be deployed, so what ran before still does. {tree.problem}
        </Notice>
      )}
      {starter.error && (
        <Notice severity="error" className="border-b">
          {starter.error.message}
        </Notice>
      )}
      {basis !== network.policy.revision && (
        <Notice severity="notice" className="border-b">
          Tenants have parts of revision {basis}. They get revision {network.policy.revision} once
          it {network.live ? 'is deployed' : 'compiles'}.
        </Notice>
      )}
      <SharingView subtree={subtree} idle={idle()} running={running}>
        {deployed && (
          <div className="grid min-h-64 flex-1 grid-cols-1 grid-rows-1 *:border-r-0">
            <TrafficPanel network={network} topology={deployed} suggested={suggested} />
          </div>
        )}
      </SharingView>
    </>
  );
}
