// The paths and the counters of a delegation's own statements, under its names for them.
import type { DelegationHistory } from '@/lib/api/delegations';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { ownPart } from '@/lib/api/own-sample';
import { viewStatement } from '@/lib/pipeline/view-statement';
import type { StatementView } from '@/lib/pipeline/views';
import { getPlan } from './compilations';
import { findComposition } from './compositions';
import { database } from './database';
import { networkOf } from './delegations';
import { findDeployment } from './deployments';
import { listSamples } from './samples';

/** What is live, and the delegation's name for each of its statements there. */
async function findLive(id: string) {
  const networkId = await networkOf(id);
  const deployment = await findDeployment(database(), { networkId, state: 'live' });
  const composition = deployment && (await findComposition(deployment.compilationId));
  const own = composition?.statements.filter(({ owner }) => owner === id) ?? [];
  const localNames = new Map(own.map(({ name, localName }) => [name, localName]));
  return { networkId, deployment, localNames };
}

export async function viewOwnStatement(
  id: string,
  localName: string,
  pair?: { src: string; dst: string },
): Promise<StatementView> {
  const { networkId, deployment, localNames } = await findLive(id);
  if (!deployment)
    throw new ApiFailure('conflict', 'This network is not live, so it has no paths.');
  const [name] = [...localNames].find(([, local]) => local === localName) ?? [];
  const compilationId = deployment.replan?.compilationId ?? deployment.compilationId;
  const { plan, topology } = await getPlan(networkId, compilationId);
  const view = name !== undefined && viewStatement(plan, topology, name, pair);
  if (!view) throw notFound('live statement in this delegation');
  return { ...view, name: localName };
}

/** Of the statements that are live now, since the delegation was made: its name may have been another's. */
export async function listOwnSamples(
  id: string,
  range: { since?: number; until?: number },
): Promise<DelegationHistory> {
  const { networkId, localNames } = await findLive(id);
  const row = await database().delegation.findUnique({
    where: { id },
    select: { createdAt: true },
  });
  if (!row) throw notFound('delegation');
  const { stepSeconds, samples } = await listSamples(networkId, range);
  const ownSamples = samples
    .filter(({ at }) => at - 1000 * stepSeconds >= row.createdAt.getTime())
    .map((sample) => ownPart(sample, localNames));
  return { stepSeconds, samples: ownSamples };
}
