import type pg from 'pg';
import { connect } from '@/lib/store/connection';
import { OLDEST_MAJOR } from '@/lib/store/embedded/choice';
import { missingMigrations } from '@/lib/store/migrate';
import { readVitals } from '@/lib/store/vitals';
import { MIGRATIONS_DIR } from '../paths';
import { type Check, check, fault, type Finding, fine, warning } from './finding';

/** What one more process may open. */
const SPARE_CONNECTIONS = 20;
const MOST_CLOCK_GAP_SECONDS = 5;
const LONG_WAIT_SECONDS = 60;

export async function examineDatabase(url: string): Promise<Check[]> {
  let client: pg.Client;
  try {
    client = await connect(url);
  } catch (error) {
    return [{ name: 'database', ...fault((error as Error).message) }];
  }
  const checks: Check[] = [];
  for (const [name, look] of Object.entries({ database, connections, clock, migrations })) {
    checks.push(await check(name, () => look(client)));
  }
  await client.end();
  // The tables can be read only by the version that made them.
  if (checks.at(-1)!.status !== 'ok') return checks;
  process.env.DATABASE_URL = url;
  return [...checks, await check('work', work)];
}

async function database(client: pg.Client): Promise<Finding> {
  const { rows } = await client.query(`SELECT current_setting('server_version') AS version,
    current_setting('server_version_num')::int / 10000 AS major,
    current_setting('server_encoding') AS encoding,
    current_setting('transaction_read_only')::boolean AS "isReadOnly",
    has_database_privilege(current_database(), 'CREATE') AS "mayCreate"`);
  const [{ version, major, encoding, isReadOnly, mayCreate }] = rows;
  const found = `Postgres ${version.split(' ')[0]}`;
  if (major < OLDEST_MAJOR) return fault(`${found}\nMerlin needs ${OLDEST_MAJOR} or later`);
  if (encoding !== 'UTF8') return fault(`its encoding is ${encoding}\ncreate one in UTF8`);
  if (isReadOnly) return fault('it is read-only\npoint DATABASE_URL at the primary');
  if (!mayCreate)
    return fault(`${client.user} may not create tables\nmake it the owner of ${client.database}`);
  return fine(found);
}

async function connections(client: pg.Client): Promise<Finding> {
  const { rows } = await client.query(`SELECT current_setting('max_connections')::int AS most,
    (SELECT sum(numbackends)::int FROM pg_stat_database) AS used`);
  const [{ most, used }] = rows;
  const found = `${used} of ${most} are in use`;
  return most - used < SPARE_CONNECTIONS ? warning(`${found}\nraise max_connections`) : fine(found);
}

async function clock(client: pg.Client): Promise<Finding> {
  const { rows } = await client.query('SELECT now()');
  const seconds = Math.abs(rows[0].now.getTime() - Date.now()) / 1000;
  const found = `${seconds.toFixed(1)} s from the database's`;
  if (seconds <= MOST_CLOCK_GAP_SECONDS) return fine(found);
  return warning(`${found}\nkeep both in time: samples, links and sessions are dated by them`);
}

async function migrations(client: pg.Client): Promise<Finding> {
  const missing = await missingMigrations(client, MIGRATIONS_DIR);
  if (missing.length === 0) return fine('all are applied');
  return warning(`${missing.length} will be applied at the next start`);
}

async function work(): Promise<Finding> {
  const vitals = await readVitals();
  const { worker, deployer } = vitals.processes;
  const waited = Math.round(vitals.compile_wait_seconds);
  const remarks = [
    worker === 0 && 'nothing compiles until a worker runs',
    deployer === 0 && 'nothing is deployed or watched until a deployer runs',
    waited > LONG_WAIT_SECONDS && `a compilation has waited ${waited} s for a worker`,
    vitals.networks_behind > 0 && `networks with a node left behind: ${vitals.networks_behind}`,
    vitals.agents.offline > 0 && `agents that are offline: ${vitals.agents.offline}`,
  ].filter(Boolean);
  const found = `workers: ${worker}; deployers: ${deployer}`;
  return remarks.length > 0 ? warning([found, ...remarks].join('\n')) : fine(found);
}
