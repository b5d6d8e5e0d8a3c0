import type { Example, Network } from '@/lib/api/types';
import { api } from '@/components/client/api';
import { delegationApi } from '@/components/client/delegation-api';
import { deployApi } from '@/components/client/deploy-api';
import { mayLaunch, missingFlows } from './readiness';

const POLL_MS = { first: 40, longest: 1000, growth: 1.25 };

export interface Launch {
  networkId: string;
  example: Example;
  /** Who is to own the example's tenants. Only an owner can make one lend. */
  ownerEmail: string;
  signal: AbortSignal;
}

export type Step = 'tenants' | 'compile' | 'deploy' | 'traffic';

export function stepsOf({ sharing }: Example): Step[] {
  return [...(sharing ? (['tenants'] as const) : []), 'compile', 'deploy', 'traffic'];
}

async function until<T>(
  signal: AbortSignal,
  read: () => Promise<T>,
  hasEnded: (value: T) => boolean,
): Promise<T> {
  for (let ms = POLL_MS.first; ; ms = Math.min(POLL_MS.longest, ms * POLL_MS.growth)) {
    const value = await read();
    signal.throwIfAborted();
    if (hasEnded(value)) return value;
    await new Promise((resolve) => setTimeout(resolve, ms));
  }
}

async function delegate({ networkId, example, ownerEmail, signal }: Launch): Promise<void> {
  const { scheme, tenants } = example.sharing!;
  const root = { networkId, delegationId: null };
  const { delegations } = await delegationApi.tree(networkId);
  for (const { demands, ...grant } of tenants) {
    signal.throwIfAborted();
    const { id } =
      delegations.find(({ name }) => name === grant.name) ??
      (await delegationApi.create(root, { ...grant, ownerEmail, locations: [] }));
    const tenant = { networkId, delegationId: id };
    await delegationApi.setStance(tenant, { lends: true });
    if (demands.length > 0) await delegationApi.setDemands(tenant, demands);
  }
  await delegationApi.setStance(root, { scheme });
}

async function compile({ networkId, example, signal }: Launch, network: Network): Promise<void> {
  if (network.live) return;
  const { id } = await api.compile(networkId, { objective: example.objective });
  const { report, error } = await until(
    signal,
    () => api.compilation(networkId, id),
    ({ state }) => state !== 'queued' && state !== 'running',
  );
  if (!report) throw new Error(error ?? 'The compilation was cancelled.');
  if (report.status === 'optimal' || report.status === 'feasible') return;
  const refusal = report.diagnostics.find(({ severity }) => severity === 'error');
  throw new Error(`The compiler found no plan. ${refusal?.message ?? ''}`);
}

async function deploy({ networkId, signal }: Launch, network: Network): Promise<void> {
  if (network.live) return;
  const { id } = await api.deploy(networkId, network.compilation!.id, 'simulator');
  const { state, error } = await until(
    signal,
    () => deployApi.deployment(networkId, id),
    ({ state }) => state !== 'pending' && state !== 'applying',
  );
  if (state !== 'live' && state !== 'superseded')
    throw new Error(error ?? 'The deployment was withdrawn.');
}

async function send({ networkId, example, signal }: Launch, { traffic }: Network): Promise<void> {
  for (const { id, state } of traffic) if (state === 'failed') await api.stopTraffic(networkId, id);
  for (const flow of missingFlows(example.traffic, traffic)) {
    signal.throwIfAborted();
    await api.startTraffic(networkId, flow);
  }
  const started = await until(
    signal,
    () => api.network(networkId),
    (network) => network.traffic.every(({ state }) => state !== 'starting'),
  );
  const failed = started.traffic.find(({ state }) => state === 'failed');
  if (failed) throw new Error(`The flow from ${failed.src} to ${failed.dst}: ${failed.error}`);
}

const WORK = { tenants: delegate, compile, deploy, traffic: send };

/** Sets an example running on the simulator. After a failure or a reload, it adds only what is missing. */
export async function runLaunch(launch: Launch, onStep: (step: Step) => void): Promise<void> {
  for (const step of stepsOf(launch.example)) {
    onStep(step);
    const network = await api.network(launch.networkId);
    launch.signal.throwIfAborted();
    if (!mayLaunch(network)) throw new Error('Someone has changed this network meanwhile.');
    await WORK[step](launch, network);
  }
}
