import type { ReactNode } from 'react';
import type { Replan } from '@/lib/api/deployments';
import { nameLinks } from '@/lib/deploy/failures';
import { plural } from '@/components/ui/format';
import { Notice } from '@/components/ui/states';
import { useTopologyAt } from '../deploy/queries';
import { describeReplan, hasLosses } from '../deploy/words';
import { Affected } from './affected';
import { useReplan } from './use-replan';

interface FailoverProps {
  networkId: string;
  topologyRevision: number;
  replan: Replan;
}

const LOSSES = [
  ['cutOff', 'Cut off'],
  ['unguaranteed', 'Best effort'],
] as const;

/** Which links a deployment went around, and what that cost. */
export function Failover({ networkId, topologyRevision, replan }: FailoverProps): ReactNode {
  const { downLinks } = replan;
  const { data: revision } = useTopologyAt(networkId, topologyRevision);
  const { data, error } = useReplan(networkId, hasLosses(replan) ? replan : null);
  const failure = data?.report?.failure;
  const links = revision
    ? nameLinks(revision.topology, downLinks)
    : plural(downLinks.length, 'link');
  return (
    <Notice severity={hasLosses(replan) ? 'warning' : 'notice'} className="border-b">
      <b className="font-medium">
        {downLinks.length > 0 ? `Planned around ${links}.` : 'Every link is up again.'}
      </b>{' '}
      {describeReplan(replan)}.
      {failure && !failure.proven && ' A longer search might have kept more guarantees.'}
      {error && <p>Their names did not load. {error.message}</p>}
      {failure &&
        LOSSES.filter(([loss]) => replan[loss] > 0).map(([loss, title]) => (
          <section key={loss} aria-label={title} className="mt-1 grid grid-cols-[5.5rem_1fr]">
            <h4 className="text-muted">{title}</h4>
            <Affected statements={failure[loss]} count={replan[loss]} />
          </section>
        ))}
    </Notice>
  );
}
