import type { ReactNode } from 'react';
import type { Deployment } from '@/lib/api/deployments';
import { Badge, LiveDot } from '@/components/ui/badge';
import { Spinner } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { describeError } from '../words';

const REASONS = { deploy: '', return: 'Rollback', failure: 'Failover', recovery: 'Recovery' };

export function DeploymentReason({ reason }: Pick<Deployment, 'reason'>): ReactNode {
  if (reason === 'deploy') return null;
  return <Badge tone={reason === 'failure' ? 'warn' : 'plain'}>{REASONS[reason]}</Badge>;
}

export function DeploymentState({ deployment }: { deployment: Deployment }): ReactNode {
  const { state, error } = deployment;
  if (state === 'failed') return <Badge tone="bad">Failed</Badge>;
  if (state === 'superseded' || state === 'withdrawn') {
    return <span className="text-muted">{state === 'withdrawn' ? 'Withdrawn' : 'Replaced'}</span>;
  }
  const words = {
    live: 'Running',
    pending: 'Waiting',
    applying: error === null ? 'Deploying' : 'Undoing',
    withdrawing: 'Withdrawing',
  };
  return (
    <span className="inline-flex shrink-0 items-center gap-2 font-medium">
      {state === 'live' ? <LiveDot /> : <Spinner />} {words[state]}
    </span>
  );
}

export function DeploymentError(props: { deployment: Deployment; className: string }): ReactNode {
  const text = describeError(props.deployment);
  return (
    text && (
      <Notice severity="error" className={props.className}>
        {text}
      </Notice>
    )
  );
}
