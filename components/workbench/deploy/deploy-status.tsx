import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import { Badge, LiveDot } from '@/components/ui/badge';
import { Spinner } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { hasPlan, type Planned } from '../compile/use-compiler';
import { useReplan } from '../failures/use-replan';
import { selectDeployment } from '../use-selection';
import type { Deployer } from './use-deployer';
import { hasLosses, isUnderWay } from './words';

interface DeployStatusProps {
  network: Network;
  deployer: Deployer;
  /** The compilation that was asked for, and is live. */
  running: Planned | undefined;
}

/** A re-optimization changes the paths of a text that is already running. */
function hasOtherPaths(newest: Planned, running: Planned): boolean {
  const before = running.report.guaranteed;
  return newest.report.guaranteed.some(
    ({ links }, index) => links.join() !== before[index]?.links.join(),
  );
}

function hasChanges({ live, policy, topology, compilation }: Network, running?: Planned): boolean {
  if (!live) return false;
  if (live.policyRevision !== policy.revision || live.topologyRevision !== topology.revision)
    return true;
  if (!running || compilation?.id === live.compilationId) return false;
  return (
    running.objective !== compilation?.objective ||
    (hasPlan(compilation) && hasOtherPaths(compilation, running))
  );
}

function activity({ deployment }: Network, { deploying, withdrawing }: Deployer): string | false {
  if (withdrawing) return 'Withdrawing';
  if (!deployment || !isUnderWay(deployment)) return deploying && 'Deploying';
  if (deployment.error !== null) return `Undoing revision ${deployment.policyRevision}`;
  if (deployment.reason === 'failure') return 'Failing over';
  if (deployment.reason === 'recovery') return 'Recovering';
  return `Deploying revision ${deployment.policyRevision}`;
}

export function DeployStatus({ network, deployer, running }: DeployStatusProps): ReactNode {
  const { live, devices } = network;
  const doing = activity(network, deployer);
  const replan = useReplan(network.id, live?.replan).data;
  const inForce = live?.replan ? (hasPlan(replan) ? replan : undefined) : running;
  const down = live ? devices.downLinks.length : 0;
  return (
    <div className="ml-2 flex min-w-0 items-center gap-2 text-sm">
      <p role="status" aria-label="Deployment" className="min-w-9">
        <button
          title="Show the deployments"
          className="flex h-7 max-w-full items-center gap-2 whitespace-nowrap rounded-full border px-3 figures hover:bg-hover"
          onClick={() => selectDeployment()}
        >
          {live ? (
            <LiveDot />
          ) : (
            <span aria-hidden className="size-2 rounded-full border border-muted" />
          )}
          {live ? (
            <span className="truncate">
              Revision {live.policyRevision} is running on {PLACES[live.target]}
            </span>
          ) : (
            <span className="text-muted">Not deployed</span>
          )}
          {doing && (
            <span className="flex items-center gap-1.5 border-l pl-2 text-muted">
              <Spinner /> {doing}
            </span>
          )}
        </button>
      </p>
      {live && down > 0 && (
        <button className="flex rounded" onClick={() => selectDeployment(live.id)}>
          <Badge tone="bad">
            {plural(down, 'link')} down{live.replan && hasLosses(live.replan) && ', with losses'}
          </Badge>
        </button>
      )}
      {!doing && hasChanges(network, inForce) && (
        <Badge tone="warn">
          <span className="max-xl:sr-only">Changes not deployed</span>
          <span aria-hidden className="xl:hidden">
            Changed
          </span>
        </Badge>
      )}
    </div>
  );
}
