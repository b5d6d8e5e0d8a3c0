import { expect } from 'vitest';
import { createPool } from '@/lib/store/connection';
import { startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { becomeAdministrator } from './accounts';
import { clientOf } from './client';
import { eventually, merlin } from './processes';
import { relayDatabase, startRelay } from './relay';

/** The lines that a process has logged so far. One that is not JSON fails the test. */
export const logOf = ({ output }, message?) =>
  output.stderr
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line))
    .filter(({ msg }) => message === undefined || msg === message);

/** Two of each process on one Postgres, and a client that reaches them through a load balancer. */
export async function startCluster(dataDir: string, cleanUps) {
  const postgres = await startEmbeddedPostgres(dataDir);
  const pool = createPool(postgres.url);
  const wire = await relayDatabase(postgres.url);
  const everyone = [];
  cleanUps.push(async () => {
    await Promise.all(everyone.map((one) => one.stop('SIGKILL')));
    wire.close();
    await pool.end();
    await postgres.close();
  });

  async function start(kind, port = 0) {
    const name = `${kind}-${everyone.length}`;
    const env = { DATABASE_URL: wire.url, MERLIN_LOG_LEVEL: 'debug', PGAPPNAME: name };
    const one = merlin(kind === 'web' ? [kind, '--port', `${port}`] : [kind], env);
    everyone.push(Object.assign(one, { kind, name, isAlive: true }));
    void one.ended.then(() => (one.isAlive = false));
    await eventually(() => expect(one.output.stderr).toContain('"ready"'), 90_000);
    if (kind !== 'web') return one;
    const url = await eventually(() => /ready at (\S+)/.exec(one.output.stdout)[1]);
    return Object.assign(one, { url, port: Number(new URL(url).port) });
  }

  const living = (kind) => everyone.filter((one) => one.kind === kind && one.isAlive);
  await Promise.all(['web', 'worker', 'deployer'].flatMap((kind) => [start(kind), start(kind)]));
  const balancer = await startRelay(living('web').map(({ port }) => port));
  cleanUps.push(balancer.close);
  const url = `http://127.0.0.1:${balancer.port}`;
  const administrator = await becomeAdministrator(url, living('web')[0].output.stdout);

  /** The process that holds the advisory lock on this id. */
  const holderOf = (id) =>
    eventually(async () => {
      const { rows } = await pool.query(
        `SELECT application_name, pid FROM pg_locks JOIN pg_stat_activity USING (pid)
         WHERE locktype = 'advisory' AND mode = 'ExclusiveLock'
           AND (classid::int8 << 32) | objid::int8 = hashtextextended($1, 0)`,
        [id],
      );
      const holder = everyone.find(({ name }) => name === rows[0].application_name);
      return Object.assign(holder, { backendPid: rows[0].pid });
    });

  return {
    ...clientOf(url, { cookie: administrator.cookie }),
    ...{ url, administrator, pool, wire, everyone, living, start, holderOf },
    databaseUrl: postgres.url,
  };
}
