import { Link2, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Badge, LiveDot } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { describeReplan } from '../deploy/words';
import { selectDeployment } from '../use-selection';

/** Whether a running link is up. Where it is not a real one, it can be failed and mended. */
export function LinkState({ network, index }: { network: Network; index: number }): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { id, live, devices, topology } = network;
  const set = useAction(networkKey(id), (up: boolean) => deployApi.setLink(id, index, up));
  // In another topology, the same index may be another link.
  if (live?.topologyRevision !== topology.revision) return null;
  const isDown = devices.downLinks.includes(index);
  const isCut = devices.cutLinks.includes(index);
  return (
    <section aria-label="State of the link" className="mt-3 grid gap-2 border-t px-3 pt-3 text-sm">
      <div className="flex min-h-7 items-center gap-2">
        <p role="status" className="flex min-w-0 flex-1 items-center gap-1.5">
          {isDown ? (
            <Badge tone="bad">Down</Badge>
          ) : (
            <>
              <LiveDot /> <span className="ml-0.5 font-medium">Up</span>
            </>
          )}{' '}
          <span className="truncate text-muted">on {PLACES[live.target]}</span>
        </p>
        {mayChange && live.target !== 'live' && (
          <Button
            icon={isCut ? Link2 : Unlink}
            busy={set.isPending}
            onClick={() => set.mutate(isCut)}
          >
            {isCut ? 'Mend' : 'Fail this link'}
          </Button>
        )}
      </div>
      {isDown && live.replan?.downLinks.includes(index) && (
        <p className="text-muted">
          {describeReplan(live.replan)}.{' '}
          <button
            className="text-accent underline underline-offset-2"
            onClick={() => selectDeployment(live.id)}
          >
            See the failover
          </button>
        </p>
      )}
      {set.error && (
        <Notice severity="error" className="rounded-md">
          {set.error.message}
        </Notice>
      )}
    </section>
  );
}
