import { Cable } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Agent } from '@/lib/api/agents';
import { listOf } from '@/lib/common/words';
import { useMayChangeNetworks } from '@/components/account/caller';
import { useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Pager, usePage } from '@/components/ui/pager';
import { Empty, Notice } from '@/components/ui/states';
import { AgentState, formatMoment, isToken } from './agent-state';
import { agentsKey, revokeAgent } from './use-agents';

interface RevokeProps {
  networkId: string;
  agent: Agent;
  onClose: () => void;
}

function RevokeDialog({ networkId, agent, onClose }: RevokeProps): ReactNode {
  const revoke = useAction(agentsKey(networkId), () => revokeAgent(networkId, agent.id));
  return (
    <Dialog
      title={`Revoke the ${isToken(agent) ? 'token for' : 'agent of'} ${listOf(agent.nodes)}?`}
      description={
        isToken(agent)
          ? 'No agent will be able to enrol with it.'
          : 'It is cut off at once. Its devices keep what they have, and Merlin cannot change or withdraw that until they have a new agent.'
      }
      onClose={onClose}
    >
      {revoke.error && <Notice severity="error">{revoke.error.message}</Notice>}
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          look="danger"
          busy={revoke.isPending}
          onClick={() => revoke.mutate(undefined, { onSuccess: onClose })}
        >
          Revoke
        </Button>
      </DialogActions>
    </Dialog>
  );
}

function history({ state, createdAt, expiresAt, lastSeenAt }: Agent): string {
  if (state === 'online') return `Added ${formatMoment(createdAt)}`;
  if (state === 'offline')
    return lastSeenAt ? `Last seen ${formatMoment(lastSeenAt)}` : 'Never seen';
  return `Its token ${state === 'waiting' ? 'expires' : 'expired'} ${formatMoment(expiresAt)}`;
}

export function AgentList({
  networkId,
  agents,
}: {
  networkId: string;
  agents: Agent[];
}): ReactNode {
  const mayChange = useMayChangeNetworks();
  const page = usePage(agents, 50);
  const [leaving, setLeaving] = useState<Agent>();
  return (
    <section aria-label="Agents" className="overflow-y-auto border-r">
      {agents.length === 0 ? (
        <Empty icon={Cable} title="No agents yet">
          An agent lets Merlin deploy to your own switches and hosts.
          {mayChange && ' Tick the nodes that are on one machine, and make a token for them.'}
        </Empty>
      ) : (
        <ul>
          {page.items.map((agent) => (
            <li key={agent.id} className="flex items-center gap-3 border-b px-3 py-1.5 text-sm">
              <div className="min-w-0 flex-1">
                <p className="truncate font-medium">{listOf(agent.nodes, 6)}</p>
                <p className="truncate text-xs text-muted">{history(agent)}</p>
              </div>
              <AgentState agent={agent} />
              {mayChange && (
                <Button
                  look="quiet"
                  aria-label={`Revoke ${listOf(agent.nodes)}`}
                  onClick={() => setLeaving(agent)}
                >
                  Revoke
                </Button>
              )}
            </li>
          ))}
        </ul>
      )}
      <Pager page={page} of="agents" />
      {leaving && (
        <RevokeDialog networkId={networkId} agent={leaving} onClose={() => setLeaving(undefined)} />
      )}
    </section>
  );
}
