import { Eye, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLACES, type Deployment } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Button } from '@/components/ui/button';
import { Moment } from '@/components/ui/moment';
import { select } from '../../use-selection';
import { useWorkbench } from '../../use-workbench';
import { useHistory } from '../history/use-history';
import { useDeployment, usePreview } from '../queries';
import { useAhead } from '../use-ahead';
import { canRollBackTo, isUnderWay } from '../words';
import { Lifecycle } from './lifecycle';
import { stepsOf } from './steps';

/** The one that is under way, or else the one that the editor's plan has had. */
function deploymentOnShow(
  { deployment, live }: Network,
  compilationId: string | undefined,
  isAhead: boolean,
): Deployment | undefined {
  if (deployment && isUnderWay(deployment)) return deployment;
  if (live && !isAhead) return live;
  const hasFailed = deployment?.state === 'failed' && deployment.compilationId === compilationId;
  return hasFailed ? deployment : undefined;
}

function Headline({ live, ahead }: { live: Deployment | null; ahead?: string }): ReactNode {
  return (
    <div className="min-w-0 flex-1 figures">
      <h2 className="text-lg font-semibold">
        {live
          ? `Revision ${live.policyRevision} is running on ${PLACES[live.target]}`
          : 'Nothing is running'}
      </h2>
      <p className="text-sm text-muted">
        {live ? (
          <>
            Since <Moment at={live.endedAt ?? live.createdAt} />.{' '}
            {ahead ? (
              <b className="font-medium text-warn">The editor is ahead: {ahead}.</b>
            ) : (
              'The editor holds the same.'
            )}
          </>
        ) : (
          'Choose a target in the bar above, and deploy the policy in the editor.'
        )}
      </p>
    </div>
  );
}

/** What is running, and how far the editor's revision is from taking its place. */
export function Overview(): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { network, compiler, deployer } = useWorkbench();
  const { current, busy } = compiler;
  const { live } = network;
  const ahead = useAhead();
  const earlier = useHistory(network.id).items?.find((each) => canRollBackTo(each, live));
  const shown = deploymentOnShow(network, current?.id, ahead !== undefined);
  const devices = useDeployment(network.id, shown?.id).data?.devices;
  const preview = usePreview(network, shown?.compilationId ?? current?.id, deployer.target, false);
  const isOfEditor = !shown || shown.compilationId === current?.id;
  const steps = stepsOf(
    {
      compilation: isOfEditor ? current : undefined,
      isCompiling: busy,
      preview: shown?.state === 'live' ? undefined : preview.data,
      deployment: shown && { ...shown, devices },
    },
    live,
  );
  const isBusy = deployer.deploying || deployer.withdrawing;
  return (
    <section aria-label="Overview" className="grid gap-4 border-b bg-canvas px-4 pt-3.5 pb-4">
      <div className="flex items-center gap-2">
        <Headline live={live} ahead={ahead} />
        {mayChange && live && earlier && (
          <Button icon={Undo2} disabled={isBusy} onClick={() => select({ preview: earlier.id })}>
            Roll back to revision {earlier.policyRevision}
          </Button>
        )}
        {(!live || ahead) && (
          <Button
            icon={Eye}
            title={deployer.blocked}
            disabled={isBusy || deployer.blocked !== undefined || !deployer.target}
            onClick={() => select({ preview: deployer.target })}
          >
            Preview revision {network.policy.revision}
          </Button>
        )}
      </div>
      <Lifecycle steps={steps} />
    </section>
  );
}
