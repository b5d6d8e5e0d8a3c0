import { useMutation } from '@tanstack/react-query';
import { KeyRound } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Agent, Mismatch } from '@/lib/api/agents';
import type { Network } from '@/lib/api/types';
import { hasErrors } from '@/lib/common/diagnostic';
import { groupBy } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import type { Topology } from '@/lib/topology/model';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Button } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { Failed, Loading, Notice } from '@/components/ui/states';
import { AgentList } from './agent-list';
import { isToken } from './agent-state';
import { isFree, type NodeRow, NodeTable } from './node-table';
import { TokenDialog } from './token-dialog';
import { makeToken, useAgents, usePreflight } from './use-agents';

/** Nodes that block a deployment come first. */
function rowsOf({ nodes }: Topology, agents: Agent[], mismatches: Mismatch[]): NodeRow[] {
  const agentOf = new Map(agents.flatMap((agent) => agent.nodes.map((node) => [node, agent])));
  const found = groupBy(mismatches, ({ node }) => node);
  const blocks = (row: NodeRow): number => Number(hasErrors(row.mismatches));
  return nodes
    .map((node) => ({
      node,
      agent: agentOf.get(node.name),
      mismatches: found.get(node.name) ?? [],
    }))
    .sort((a, b) => blocks(b) - blocks(a));
}

interface AgentsViewProps {
  network: Network;
  /** The plan that Deploy would send. */
  compilationId?: string;
  toolbar: HTMLElement | null;
}

export function AgentsView({ network, compilationId, toolbar }: AgentsViewProps): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { topology } = network.topology;
  const query = useAgents(network.id);
  const preflight = usePreflight(network.id, compilationId);
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const token = useMutation({
    mutationFn: (nodes: string[]) => makeToken(network.id, nodes),
    onSuccess: () => setTicked(new Set()),
    gcTime: 0,
  });

  if (!query.data) {
    if (!query.error) return <Loading>Loading the agents</Loading>;
    return <Failed title="The agents did not load" error={query.error} retry={query.refetch} />;
  }
  const agents = query.data.filter(({ state }) => state !== 'revoked');
  const rows = rowsOf(topology, agents, preflight.data ?? []);
  const chosen = rows.flatMap((row) =>
    isFree(row) && ticked.has(row.node.name) ? row.node.name : [],
  );
  const online = rows.filter(({ agent }) => agent?.state === 'online').length;
  const error = token.error ?? preflight.error;

  function tick(names: string[], isTicked: boolean): void {
    const next = new Set(ticked);
    for (const name of names) next[isTicked ? 'add' : 'delete'](name);
    setTicked(next);
  }

  const controls = (
    <>
      <span className="truncate text-sm text-muted figures">
        {formatCount(online)} of {plural(rows.length, 'node')} online
      </span>
      {mayChange && (
        <Button
          icon={KeyRound}
          busy={token.isPending}
          disabled={chosen.length === 0}
          onClick={() => token.mutate(chosen)}
        >
          Make a token{chosen.length > 0 && ` for ${plural(chosen.length, 'node')}`}
        </Button>
      )}
    </>
  );
  return (
    <div className="flex h-full flex-col">
      {toolbar && createPortal(controls, toolbar)}
      {error && <Notice severity="error">{error.message}</Notice>}
      <div className="grid min-h-0 flex-1 grid-cols-[var(--side)_minmax(0,1fr)] grid-rows-1">
        <AgentList networkId={network.id} agents={agents} />
        <NodeTable rows={rows} ticked={ticked} onTick={mayChange ? tick : undefined} />
      </div>
      {token.data && (
        <TokenDialog
          made={token.data}
          hasEnrolled={agents.some((agent) => agent.id === token.data.agent.id && !isToken(agent))}
          topology={topology}
          onClose={token.reset}
        />
      )}
    </div>
  );
}
