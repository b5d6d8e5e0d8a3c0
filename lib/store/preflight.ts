import { needsOf } from '@/lib/agent/needs';
import { findMismatches, type Flight, type Mismatch, type Presence } from '@/lib/agent/preflight';
import type { Deployment } from '@/lib/api/deployments';
import { ApiFailure } from '@/lib/api/failure';
import { listOf } from '@/lib/common/words';
import { isSameShape } from '@/lib/topology/shape';
import { renumber } from '@/lib/update/renumber';
import { isSameState } from '@/lib/update/changes';
import { EMPTY_STATE, nodeStates, type Version } from '@/lib/update/version';
import { readAgents } from './agents';
import { getCompilation, getPackedOutput } from './compilations';
import { database } from './database';
import { findDeployment } from './deployments';
import { getDeviceStatus } from './device-status';
import { unpack } from './documents';
import { getTopology } from './revisions';
import { findPackedVersion } from './versions';

type Demands = Omit<Flight, 'downLinks'>;

async function changingNodes(networkId: string, live: Deployment | null, next: Version) {
  const packed = live && (await findPackedVersion(networkId, live));
  if (!packed) return new Set(nodeStates(next.configs).keys());
  const running: Version = { topology: packed.topology, configs: unpack(packed.configs) };
  const [before, after] = [running, renumber(running, next)].map(({ configs }) =>
    nodeStates(configs),
  );
  const differs = (node: string): boolean =>
    !isSameState(before.get(node) ?? EMPTY_STATE, after.get(node) ?? EMPTY_STATE);
  return new Set([...after.keys(), ...before.keys()].filter(differs));
}

/** The Agents tab asks again at each change of the network, and configs may be large. */
let lastRead: { key: string; demands: Demands } | undefined;

async function demandsOf(networkId: string, live: Deployment | null, compilationId?: string) {
  if (!compilationId) {
    const { topology, revision } = await getTopology(networkId);
    const bridges = topology.nodes.flatMap(({ name, kind }) => (kind === 'host' ? [] : name));
    return { revision, topology, changing: new Set(bridges) };
  }
  const { topologyRevision: revision, report } = await getCompilation(networkId, compilationId);
  if (report?.status !== 'optimal' && report?.status !== 'feasible') {
    throw new ApiFailure('conflict', 'This compilation has no plan.');
  }
  const key = `${compilationId} ${live?.id}`;
  if (lastRead?.key === key) return { revision, ...lastRead.demands };
  const { topology } = await getTopology(networkId, revision);
  const next: Version = {
    topology,
    configs: unpack((await getPackedOutput(compilationId)).configs),
  };
  const needs = new Map(
    [...nodeStates(next.configs)].map(([node, state]) => [node, needsOf(state)]),
  );
  const demands = { topology, needs, changing: await changingNodes(networkId, live, next) };
  lastRead = { key, demands };
  return { revision, ...demands };
}

/** Compares the agents' reports with a compilation or, with none, with the newest topology. */
export async function preflight(networkId: string, compilationId?: string): Promise<Mismatch[]> {
  const running = await findDeployment(database(), { networkId, state: 'live' });
  const live = running?.target === 'live' ? running : null;
  const { revision, ...demands } = await demandsOf(networkId, live, compilationId);
  const isAsRunning =
    live !== null &&
    (live.topologyRevision === revision ||
      isSameShape(
        (await getTopology(networkId, live.topologyRevision)).topology,
        demands.topology,
      ));
  const downLinks = isAsRunning ? (await getDeviceStatus(networkId)).downLinks : [];
  const agents = new Map<string, Presence>();
  for (const { state, nodes, report } of await readAgents(networkId)) {
    if (state !== 'online' && state !== 'offline') continue;
    const isOnline = state === 'online';
    for (const node of nodes) agents.set(node, { isOnline });
    for (const own of report ?? []) agents.set(own.node, { isOnline, report: own });
  }
  return findMismatches({ ...demands, downLinks }, agents);
}

/** Call it before a deployment to live devices is accepted. */
export async function requirePreflight(networkId: string, compilationId: string): Promise<void> {
  const mismatches = await preflight(networkId, compilationId);
  const causes = mismatches.flatMap(({ severity, message }) =>
    severity === 'error' ? message.split('\n')[0] : [],
  );
  if (causes.length === 0) return;
  throw new ApiFailure('conflict', `The devices are not ready: ${listOf(causes)}.`, mismatches);
}
