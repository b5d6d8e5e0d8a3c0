import { useState, type ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import { listOf } from '@/lib/common/words';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { selectDeployment } from '../use-selection';
import type { Deployer } from './use-deployer';

function Details({ of }: { of?: string }): ReactNode {
  return (
    <Button look="quiet" onClick={() => selectDeployment(of)}>
      Details
    </Button>
  );
}

/** What an operator must know whichever view is open. */
export function DeployNotices({
  network: { deployment, devices },
  deployer,
}: {
  network: Network;
  deployer: Deployer;
}): ReactNode {
  const [dismissed, setDismissed] = useState<string>();
  const isNews = deployment?.state === 'failed' && deployment.id !== dismissed;
  return (
    <>
      {deployer.refusal && (
        <Notice severity="error" className="border-b">
          {deployer.refusal}
        </Notice>
      )}
      {isNews && !deployer.deploying && (
        <Notice
          severity="error"
          className="border-b"
          action={
            <>
              <Details of={deployment.id} />
              <Button look="quiet" onClick={() => setDismissed(deployment.id)}>
                Dismiss
              </Button>
            </>
          }
        >
          <p className="line-clamp-2">
            Revision {deployment.policyRevision} failed on {PLACES[deployment.target]}
            {deployment.error && `: ${deployment.error.replaceAll('\n', ' · ')}`}
          </p>
        </Notice>
      )}
      {devices.behind.length > 0 && (
        <Notice severity="warning" className="border-b" action={<Details />}>
          {listOf(devices.behind.map(({ node }) => node))} could not be set, and may hold other
          rules than the rest.
        </Notice>
      )}
    </>
  );
}
