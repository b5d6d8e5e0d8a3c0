import type { ReactNode } from 'react';
import type { Agent } from '@/lib/api/agents';
import { Badge, LiveDot } from '@/components/ui/badge';

export const formatMoment = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const isToken = ({ state }: Agent): boolean => state === 'waiting' || state === 'expired';

export function AgentState({ agent }: { agent?: Agent }): ReactNode {
  if (!agent) return <span className="text-muted">None</span>;
  if (agent.state === 'offline') return <Badge tone="bad">Offline</Badge>;
  if (agent.state === 'waiting') return <Badge tone="accent">Waiting</Badge>;
  if (agent.state === 'expired') return <Badge tone="warn">Token expired</Badge>;
  return (
    <span className="inline-flex shrink-0 items-center gap-2 pl-1">
      <LiveDot /> Online
    </span>
  );
}
