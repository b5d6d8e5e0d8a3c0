import { database, recordIfCurrent, type Transaction } from '../database';
import { type History, type Limits, LIMITS, type Surplus, surplusOf } from './rule';

/** Of the compilations that go with no deployment, so that the network is not locked for long. */
const AT_ONCE = 200;

async function readHistory(tx: Transaction, networkId: string): Promise<History> {
  // One statement, so that both lists are of one moment.
  const [history] = await tx.$queryRaw<History[]>`
    SELECT (
      SELECT coalesce(json_agg(json_build_object(
        'id', id, 'keptFrom', "keptFrom", 'forTenants', "forTenants",
        'ageMs', 1000 * extract(epoch FROM now() - "createdAt"),
        'isBusy', state IN ('queued', 'running') OR EXISTS (
          SELECT FROM "Study" WHERE "compilationId" = c.id AND state IN ('queued', 'running'))
      ) ORDER BY sequence DESC), '[]')
      FROM "Compilation" c WHERE "networkId" = ${networkId}::uuid
    ) AS compilations, (
      SELECT coalesce(json_agg(json_build_object(
        'id', id, 'compilationId', "compilationId", 'replanId', "replanId",
        'reason', reason, 'state', state
      ) ORDER BY sequence DESC), '[]')
      FROM "Deployment" WHERE "networkId" = ${networkId}::uuid
    ) AS deployments`;
  return history;
}

/** A deployment and what was made for it go together, or the rest would be misread. */
function firstBatch(history: History, { compilations, deployments }: Surplus): Surplus {
  const deployed = new Set(history.deployments.flatMap((run) => [run.compilationId, run.replanId]));
  const loose = compilations.filter((id) => !deployed.has(id)).slice(-AT_ONCE);
  return {
    deployments,
    compilations: [...compilations.filter((id) => deployed.has(id)), ...loose],
  };
}

/**
 * Removes a network's old compilations, with their outputs and studies, and its old automatic
 * deployments. It decides under the network's lock, which every request for a deployment, a
 * compilation or a study takes too. It gives the number of those that it removed.
 */
export async function pruneHistory(
  networkId: string,
  { limits = LIMITS, signal }: { limits?: Limits; signal?: AbortSignal } = {},
): Promise<number> {
  let removed = 0;
  while (!signal?.aborted) {
    const seen = surplusOf(await readHistory(database(), networkId), limits);
    if (seen.compilations.length + seen.deployments.length === 0) break;
    const hasRemoved = await recordIfCurrent(networkId, async (tx) => {
      const history = await readHistory(tx, networkId);
      const { compilations, deployments } = firstBatch(history, surplusOf(history, limits));
      const count =
        (await tx.$executeRaw`DELETE FROM "Deployment" WHERE id = ANY (${deployments}::uuid[])`) +
        (await tx.$executeRaw`DELETE FROM "Compilation" WHERE id = ANY (${compilations}::uuid[])`);
      removed += count;
      return { count };
    });
    if (!hasRemoved) break;
  }
  return removed;
}
