import { database } from './database';
import { ACTIVE } from './deployments';

/** The state of the whole installation, under the names of its metrics. */
export interface Vitals {
  processes: Record<'worker' | 'deployer', number>;
  networks: number;
  compile_jobs: Record<'queued' | 'running', number>;
  compile_wait_seconds: number;
  deployments: Record<string, number>;
  networks_unowned: number;
  networks_behind: number;
  links_down: number;
  alerts_open: number;
  agents: Record<'online' | 'offline', number>;
  database_bytes: number;
}

/** It reads the locks from `pg_locks`, since trying one for each network could fill the lock table. */
export async function readVitals(): Promise<Vitals> {
  const [{ vitals }] = await database().$queryRaw<{ vitals: Vitals }[]>`
    WITH held AS MATERIALIZED (
      SELECT (classid::int8 << 32) | objid::int8 AS key FROM pg_locks
      WHERE locktype = 'advisory' AND mode = 'ExclusiveLock' AND granted
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())),
    active AS (SELECT "networkId", state::text FROM "Deployment"
      WHERE state = ANY (${ACTIVE}::"DeploymentState"[]))
    SELECT json_build_object(
      'processes', (SELECT json_build_object(
          'worker', count(*) FILTER (WHERE kind = 'worker'),
          'deployer', count(*) FILTER (WHERE kind = 'deployer'))
        FROM "Process" WHERE hashtextextended(id::text, 0) IN (TABLE held)),
      'networks', (SELECT count(*) FROM "Network"),
      'compile_jobs', (SELECT json_build_object(
          'queued', count(*) FILTER (WHERE state = 'queued'),
          'running', count(*) FILTER (WHERE state = 'running'))
        FROM "Compilation" WHERE state IN ('queued', 'running')),
      'compile_wait_seconds', (SELECT coalesce(extract(epoch FROM now() - min("createdAt")), 0)
        FROM "Compilation" WHERE state = 'queued'),
      'deployments', (SELECT json_object_agg(name, (SELECT count(*) FROM active WHERE state = name))
        FROM unnest(${ACTIVE}::text[]) AS name),
      'networks_unowned', (SELECT count(DISTINCT "networkId") FROM active
        WHERE hashtextextended("networkId"::text, 0) NOT IN (TABLE held)),
      'networks_behind', (SELECT count(behind) FROM "DeviceStatus"),
      'links_down', (SELECT coalesce(sum(cardinality("downLinks")), 0) FROM "DeviceStatus"),
      'alerts_open', (SELECT count(*) FROM "Alert" WHERE "clearedAt" IS NULL),
      'agents', (SELECT json_build_object(
          'online', count(*) FILTER (WHERE online),
          'offline', count(*) FILTER (WHERE online IS NOT TRUE))
        FROM (SELECT hashtextextended("gatewayId"::text, 0) IN (TABLE held) AS online FROM "Agent"
          WHERE "credentialHash" IS NOT NULL AND "revokedAt" IS NULL) AS enrolled),
      'database_bytes', pg_database_size(current_database())) AS vitals`;
  return vitals;
}
