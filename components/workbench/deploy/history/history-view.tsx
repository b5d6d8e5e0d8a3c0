import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { useSelection } from '../../use-selection';
import { useWorkbench } from '../../use-workbench';
import { DeploymentDetail } from './deployment-detail';
import { DeploymentList } from './deployment-list';
import { NodesBehind } from './nodes-behind';
import { useHistory } from './use-history';

export function HistoryView(): ReactNode {
  const { network } = useWorkbench();
  const { deployment } = useSelection();
  const { items, error, retry, older } = useHistory(network.id);
  if (error) return <Failed title="The deployments did not load" error={error} retry={retry} />;
  if (!items) return <Loading>Loading the deployments</Loading>;
  if (items.length === 0) {
    return (
      <Empty icon={History} title="Nothing has been deployed yet">
        Each deployment is listed here with its devices, and you can roll back to an earlier one.
      </Empty>
    );
  }
  const shownId = deployment ?? items[0].id;
  return (
    <div className="grid h-full grid-cols-[var(--side)_minmax(0,1fr)] grid-rows-1">
      <div className="overflow-y-auto border-r">
        <DeploymentList deployments={items} live={network.live} shownId={shownId} />
        {older}
      </div>
      <div tabIndex={0} className="overflow-y-auto">
        <NodesBehind network={network} />
        <DeploymentDetail key={shownId} networkId={network.id} id={shownId} />
      </div>
    </div>
  );
}
