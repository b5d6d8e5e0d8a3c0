import type { ReactNode } from 'react';
import type { DelegationView } from '@/lib/api/delegations';
import { PLACES } from '@/lib/api/deployments';
import { LiveDot } from '@/components/ui/badge';
import { Spinner } from '@/components/ui/button';
import { SeverityIcon } from '@/components/ui/states';

const OFF = <span aria-hidden className="size-2 rounded-full border border-muted" />;

function describe({ state, refinement, live }: DelegationView): [ReactNode, string] {
  if (state === 'void') return [OFF, 'Nothing is in force'];
  const what = state === 'refined' ? `Revision ${refinement.revision}` : 'The projection';
  if (live.state === 'off' || !live.target) return [OFF, `${what} waits for the network to run`];
  const place = PLACES[live.target];
  if (live.state === 'updating')
    return [<Spinner key="mark" />, `${what} is on its way to ${place}`];
  if (live.state === 'failed')
    return [<SeverityIcon key="mark" severity="error" />, `${what} could not be deployed`];
  return [<LiveDot key="mark" />, `${what} is in force on ${place}`];
}

/** Which of the tenant's policies the devices follow. */
export function ForceStatus({ view }: { view: DelegationView }): ReactNode {
  const [mark, words] = describe(view);
  return (
    <p
      role="status"
      aria-label="In force"
      className="flex h-7 shrink-0 items-center gap-2 rounded-full border px-3 text-sm figures"
    >
      {mark}
      {words}
    </p>
  );
}
