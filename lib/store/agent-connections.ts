import type { Hello } from '@/lib/agent/protocol';
import type { NodeReport } from '@/lib/agent/report';
import { namesOf } from './agents';
import { audit } from './audit';
import { changeNetwork, database, recordIfCurrent } from './database';
import { pack, unpack } from './documents';
import { hashSecret } from './secrets';

/** The message is for the agent's operator. */
export class AgentRefusal extends Error {}

const WAY_OUT = "Make a new token in the network's Agents tab.";
export const REVOKED = `This agent has been revoked. ${WAY_OUT}`;
const UNKNOWN = `The server does not know this agent: its network may have been deleted. ${WAY_OUT}`;

export interface Admission {
  agentId: string;
  networkId: string;
  nodes: string[];
}

export interface Connection extends Admission {
  connectionId: string;
}

function checkClaim(granted: string[], claimed: string[]): void {
  const [own, asked] = [new Set(granted), new Set(claimed)];
  const foreign = claimed.filter((node) => !own.has(node));
  if (foreign.length > 0) {
    throw new AgentRefusal(
      `This agent may not serve ${namesOf(foreign)}: its token was made for ${namesOf(granted)}.`,
    );
  }
  const missing = granted.filter((node) => !asked.has(node));
  if (missing.length > 0) {
    throw new AgentRefusal(
      `This agent's token was also made for ${namesOf(missing)}. Give each a --bridge or an --interface.`,
    );
  }
}

/** A refusal does not spend the token. */
async function enrol(token: string, { credential, nodes: claimed }: Hello): Promise<Admission> {
  const where = { tokenHash: hashSecret(token) };
  const notValid = new AgentRefusal(
    `This token is not known: it is mistyped, revoked or replaced. ${WAY_OUT}`,
  );
  const found = await database().agent.findUnique({ where, select: { networkId: true } });
  if (!found) throw notValid;
  const { networkId } = found;
  return changeNetwork(networkId, async (tx) => {
    const row = await tx.agent.findUnique({ where });
    if (!row) throw notValid;
    const credentialHash = hashSecret(credential);
    // An agent that dialled again has overtaken its own first try, and need only dial once more.
    if (row.credentialHash === credentialHash) throw new Error('The agent has just enrolled.');
    if (row.credentialHash) throw new AgentRefusal(`This token has been used. ${WAY_OUT}`);
    if (row.expiresAt <= new Date()) throw new AgentRefusal(`This token has expired. ${WAY_OUT}`);
    const nodes = unpack<string[]>(row.nodes);
    checkClaim(nodes, claimed);
    await tx.agent.update({ where, data: { credentialHash } });
    const text = `Enrolled for ${namesOf(nodes)}.`;
    await audit(tx, networkId, { actor: 'agent', action: 'agent.enrolled', text });
    return { agentId: row.id, networkId, nodes };
  });
}

export async function admitAgent(hello: Hello): Promise<Admission> {
  const row = await database().agent.findUnique({
    where: { credentialHash: hashSecret(hello.credential) },
    omit: { report: true },
  });
  if (!row) {
    if (hello.token === undefined) throw new AgentRefusal(UNKNOWN);
    return enrol(hello.token, hello);
  }
  if (row.revokedAt) throw new AgentRefusal(REVOKED);
  const nodes = unpack<string[]>(row.nodes);
  checkClaim(nodes, hello.nodes);
  return { agentId: row.id, networkId: row.networkId, nodes };
}

/**
 * An agent is online from the first report of a connection, which takes the place of any other.
 * `gatewayId` names an advisory lock that the web process holds.
 */
export function saveReport(
  { agentId, networkId, connectionId }: Connection,
  report: NodeReport[],
  { gatewayId, isFirst }: { gatewayId: string; isFirst: boolean },
): Promise<boolean> {
  return recordIfCurrent(networkId, (tx) =>
    tx.agent.updateMany({
      where: { id: agentId, revokedAt: null, ...(!isFirst && { connectionId }) },
      data: { report: pack(report), gatewayId, connectionId, lastSeenAt: new Date() },
    }),
  );
}

export async function markOffline({ agentId, networkId, connectionId }: Connection): Promise<void> {
  await recordIfCurrent(networkId, (tx) =>
    tx.agent.updateMany({
      where: { id: agentId, connectionId },
      data: { gatewayId: null, connectionId: null, lastSeenAt: new Date() },
    }),
  );
}

export async function markSeen(gatewayId: string): Promise<void> {
  await database().agent.updateMany({ where: { gatewayId }, data: { lastSeenAt: new Date() } });
}

/** For each of these connections, why it must end, if it must. */
export async function findDismissals(
  connections: readonly (Connection & { hasReported: boolean })[],
): Promise<(string | undefined)[]> {
  const rows = await database().agent.findMany({
    where: { id: { in: connections.map(({ agentId }) => agentId) } },
    select: { id: true, revokedAt: true, connectionId: true },
  });
  const byId = new Map(rows.map((row) => [row.id, row]));
  return connections.map(({ agentId, connectionId, hasReported }) => {
    const row = byId.get(agentId);
    if (!row) return UNKNOWN;
    if (row.revokedAt) return REVOKED;
    if (!hasReported || row.connectionId === connectionId) return undefined;
    return "Another process has connected with this agent's credential. Run one agent for each state folder, and do not copy the folder.";
  });
}
