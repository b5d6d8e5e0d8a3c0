import type { Agent, NewAgent } from '@/lib/api/agents';
import { ApiFailure, notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import { listOf } from '@/lib/common/words';
import { printName } from '@/lib/policy/names';
import { audit } from './audit';
import { changeNetwork, database, type Transaction } from './database';
import { pack, unpack } from './documents';
import type { Agent as Row } from './generated/client';
import { pager, TEXT_KEY } from './pages';
import { getTopology } from './revisions';
import { hashSecret, newSecret } from './secrets';

export const namesOf = (nodes: readonly string[]): string => listOf(nodes.map(printName));

/** `connectionId` names the agent's present connection, if it has one. */
export type AgentRecord = Agent & { connectionId: string | null };

function stateOf(row: Row, isOnline: boolean): Agent['state'] {
  if (row.revokedAt) return 'revoked';
  if (row.credentialHash) return isOnline ? 'online' : 'offline';
  return row.expiresAt > new Date() ? 'waiting' : 'expired';
}

function toAgent(row: Row, isOnline = false): Agent {
  return {
    id: row.id,
    state: stateOf(row, isOnline),
    nodes: unpack(row.nodes),
    createdAt: row.createdAt.toISOString(),
    expiresAt: row.expiresAt.toISOString(),
    lastSeenAt: row.lastSeenAt?.toISOString() ?? null,
    report: row.report && unpack(row.report),
  };
}

/** Oldest first. A web process that died has left its agents' rows as they were, but not its lock. */
export async function readAgents(networkId: string): Promise<AgentRecord[]> {
  const rows = await database().$queryRaw<(Row & { isOnline: boolean })[]>`
    SELECT *, "gatewayId" IS NOT NULL AND
      NOT pg_try_advisory_xact_lock_shared(hashtextextended("gatewayId"::text, 0)) AS "isOnline"
    FROM "Agent" WHERE "networkId" = ${networkId}::uuid ORDER BY "createdAt", id`;
  return rows.map((row) => ({
    ...toAgent(row, row.isOnline),
    connectionId: row.isOnline ? row.connectionId : null,
  }));
}

/** Oldest first. */
export async function listAgents(
  networkId: string,
  request: PageRequest,
): Promise<Page<'agents', Agent>> {
  const { after = '', cut } = pager(TEXT_KEY, request);
  if ((await database().network.count({ where: { id: networkId } })) === 0) {
    throw notFound('network');
  }
  const keyOf = ({ createdAt, id }: Agent) => `${createdAt} ${id}`;
  const later = (await readAgents(networkId)).filter((agent) => keyOf(agent) > after);
  const { rows, next } = cut(later, keyOf);
  return { agents: rows.map((agent) => ({ ...agent, connectionId: undefined })), next };
}

/** A node belongs to one agent. A token that was never used gives way to a newer one. */
async function freeNodes(tx: Transaction, networkId: string, nodes: Set<string>): Promise<void> {
  const rows = await tx.agent.findMany({
    where: { networkId, revokedAt: null },
    select: { id: true, nodes: true, credentialHash: true },
  });
  for (const { id, credentialHash, nodes: packed } of rows) {
    const shared = unpack<string[]>(packed).filter((node) => nodes.has(node));
    if (shared.length === 0) continue;
    if (credentialHash) {
      throw new ApiFailure('conflict', `An agent serves ${namesOf(shared)}. Revoke it first.`);
    }
    await tx.agent.delete({ where: { id } });
  }
}

export function createAgent(
  networkId: string,
  request: { nodes: string[]; expiresInSeconds: number },
): Promise<NewAgent> {
  const nodes = [...new Set(request.nodes)];
  return changeNetwork(networkId, async (tx, { topologyRevision }) => {
    const { topology } = await getTopology(networkId, topologyRevision, tx);
    const known = new Set(topology.nodes.map(({ name }) => name));
    const unknown = nodes.filter((node) => !known.has(node));
    if (unknown.length > 0) {
      throw new ApiFailure('invalid', `nodes: the topology does not have ${namesOf(unknown)}`);
    }
    await freeNodes(tx, networkId, new Set(nodes));
    const token = `merlin_${newSecret()}`;
    const expiresAt = new Date(Date.now() + request.expiresInSeconds * 1000);
    const row = await tx.agent.create({
      data: { networkId, nodes: pack(nodes), tokenHash: hashSecret(token), expiresAt },
    });
    const text = `Made an agent's token for ${namesOf(nodes)}.`;
    await audit(tx, networkId, { action: 'agent.invited', text });
    return { agent: toAgent(row), token };
  });
}

/** The row of an agent that enrolled stays, so that it can be told why it is refused. */
export function revokeAgent(networkId: string, id: string): Promise<void> {
  return changeNetwork(networkId, async (tx) => {
    const row = await tx.agent.findFirst({ where: { id, networkId } });
    if (!row) throw notFound('agent');
    if (row.revokedAt) return;
    if (row.credentialHash) {
      const data = { revokedAt: new Date(), gatewayId: null, connectionId: null };
      await tx.agent.update({ where: { id }, data });
    } else {
      await tx.agent.delete({ where: { id } });
    }
    const what = row.credentialHash ? 'the agent of' : 'the token for';
    const text = `Revoked ${what} ${namesOf(unpack(row.nodes))}.`;
    await audit(tx, networkId, { action: 'agent.revoked', text });
  });
}
