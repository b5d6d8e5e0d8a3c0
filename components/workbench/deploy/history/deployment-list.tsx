import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLACES, type Deployment } from '@/lib/api/deployments';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Button } from '@/components/ui/button';
import { Moment } from '@/components/ui/moment';
import { select, selectDeployment } from '../../use-selection';
import { canRollBackTo } from '../words';
import { DeploymentReason, DeploymentState } from './deployment-state';

interface DeploymentListProps {
  deployments: Deployment[];
  live: Deployment | null;
  shownId: string;
}

export function DeploymentList({ deployments, live, shownId }: DeploymentListProps): ReactNode {
  const mayChange = useMayChangeNetworks();
  return (
    <ul aria-label="Deployments" className="text-sm">
      {deployments.map((deployment) => {
        const { id, policyRevision, target, reason, createdAt } = deployment;
        return (
          <li
            key={id}
            className={`relative flex items-center gap-3 border-b px-3 py-1.5 ${id === shownId ? 'bg-accent-wash' : 'hover:bg-hover'}`}
          >
            <button
              aria-current={id === shownId}
              className="min-w-0 flex-1 text-left after:absolute after:inset-0"
              onClick={() => selectDeployment(id)}
            >
              <span className="flex items-center gap-1.5 font-medium figures">
                Revision {policyRevision} <DeploymentReason reason={reason} />
              </span>
              <span className="block truncate text-xs text-muted">
                <Moment at={createdAt} /> on {PLACES[target]}
              </span>
            </button>
            {mayChange && canRollBackTo(deployment, live) && (
              <Button
                look="quiet"
                icon={Undo2}
                className="relative"
                aria-label={`Roll back to revision ${policyRevision} on ${PLACES[target]}`}
                onClick={() => select({ preview: id })}
              >
                Roll back
              </Button>
            )}
            <span className="flex min-w-18 shrink-0 justify-end">
              <DeploymentState deployment={deployment} />
            </span>
          </li>
        );
      })}
    </ul>
  );
}
