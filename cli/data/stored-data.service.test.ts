// Each folder of worker/testing/stored-data holds what a released version stored. A later version
// must open it as it would after an upgrade, and back it up and restore it. The tests run in order.
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectForCopy } from '@/lib/store/backup/catalog';
import { loadRows } from '@/lib/store/backup/load';
import { readHeader } from '@/lib/store/backup/read-file';
import { unpack } from '@/lib/store/documents';
import { findEmbeddedPostgres, startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { applyMigrations } from '@/lib/store/migrate';
import { dumpRows, query } from '@/lib/store/testing/rows';
import { readKeptFolder } from '@/worker/compile/kept-folder';
import { MIGRATIONS_DIR, ROOT } from '@/worker/paths';
import { clientOf } from '@/worker/testing/client';
import { build, eventually, merlin, temporaryFolder } from '@/worker/testing/processes';
import { startServer } from '@/worker/testing/server';
import { expectAnswers, readAnswers } from '@/worker/testing/stored-data/answers';
import { startMemoryAgent } from '@/worker/testing/stored-data/memory-agent';

const FIXTURES = join(ROOT, 'worker/testing/stored-data');
const EXPIRING = {
  Sample: 'at',
  AllocationSample: 'at',
  Study: 'createdAt',
  Session: 'expiresAt',
  AccountLink: 'expiresAt',
};
/** What a restore leaves exactly as it was, however long the server ran on after the backup. */
const LASTING = [
  ...['Network', 'TopologyRevision', 'PolicyRevision', 'Compilation', 'CompilationOutput', 'Study'],
  ...['Deployment', 'User', 'Account', 'ApiKey', 'Delegation', 'DelegationNotice', 'Alert'],
];

/** The tables of that version with every row, as if it had stopped a moment ago. */
async function layDown(backup, dataDir) {
  const { migrations, createdAt } = await readHeader(backup);
  const postgres = await startEmbeddedPostgres(dataDir);
  const client = await connectForCopy(postgres.url);
  try {
    await applyMigrations(client, MIGRATIONS_DIR, migrations);
    await loadRows(client, backup);
    for (const [table, column] of Object.entries(EXPIRING)) {
      // By way of the far future, so that no row meets another's key.
      for (const shift of [`+ interval '1000 years'`, `- interval '1000 years' + (now() - $1)`]) {
        const sql = `UPDATE "${table}" SET "${column}" = "${column}" ${shift}`;
        await client.query(sql, shift.includes('$1') ? [createdAt] : []);
      }
    }
  } finally {
    await client.end();
    await postgres.close();
  }
}

beforeAll(() => build('node', 'pages'), 600_000);

describe.each(readdirSync(FIXTURES).filter((name) => /^\d/.test(name)))('data of %s', (version) => {
  const stored = (name) => join(FIXTURES, version, name);
  const { secrets, answers } = JSON.parse(gunzipSync(readFileSync(stored('answers.json.gz'))));
  const scratch = temporaryFolder(afterAll);
  const [dataDir, stateDir, file] = ['data', 'agent', 'backup'].map((name) => join(scratch, name));
  const run = (...args) => merlin([...args, '--data-dir', dataDir]).ended;
  const joining = { token: secrets.invitation, name: 'Invited', password: secrets.password };
  let server, agent, rows;

  const networkOf = (example) =>
    server.network(Object.values(answers).find(({ exampleId }) => exampleId === example).id);
  const withKey = () => clientOf(server.url, { authorization: `Bearer ${secrets.key}` });

  async function connectAgent() {
    agent?.close();
    const { topology } = (await networkOf('sharing').get()).topology;
    agent = await startMemoryAgent(server.url, topology, stateDir, { held: agent?.held });
    await networkOf('sharing').until({ devices: { behind: [] } });
  }

  /** The lecture gets its guarantee, of 10 and then 20 Mbit/s, and half of what that leaves of 25. */
  async function rollBack() {
    const network = networkOf('guarantee');
    await network.delivers('lecture', 17.5e6);
    const earlier = (await network.get('/deployments')).deployments.at(-1);
    const { id } = await server.call('POST', `${network.path}/deployments/${earlier.id}/return`);
    await network.until({ live: { id, policyRevision: 1 } });
    await network.delivers('lecture', 22.5e6);
    // It sorts first only if the sequences have gone on from where they were.
    expect((await network.get('/deployments')).deployments[0].id).toBe(id);
  }

  beforeAll(async () => {
    await layDown(stored('database.backup'), dataDir);
    cpSync(stored('agent'), stateDir, { recursive: true });
    server = await startServer(dataDir);
  });
  afterAll(async () => {
    agent?.close();
    await server?.stop();
  });

  it('gives the answers that its own version gave', async () => {
    await expectAnswers(server, answers);
    const rows = Object.entries(await dumpRows(await findEmbeddedPostgres(dataDir)));
    for (const [table, all] of rows.filter(([table]) => table !== 'socket_io_attachments')) {
      const documents = all.flatMap(Object.values).filter(Buffer.isBuffer);
      expect(() => documents.forEach(unpack), table).not.toThrow();
    }
    const { plan, fault } = readKeptFolder(stored('out'));
    expect(plan?.statements[0].paths, fault).toHaveLength(1);
  });

  it('is backed up while its server runs, but not restored', async () => {
    rows = await dumpRows(await findEmbeddedPostgres(dataDir), LASTING);
    const taken = await run('backup', file);
    expect(taken.stdout, taken.stderr).toContain('4 networks');
    const refusal = await run('restore', file, '--replace');
    expect([refusal.status, refusal.stderr]).toEqual([1, expect.stringContaining('is using')]);
  });

  it('takes its session, its key and its invitation', async () => {
    await clientOf(server.url, { cookie: secrets.cookie }).call('GET', 'people');
    await withKey().call('GET', 'people');
    await clientOf(server.url).call('POST', 'join', joining);
  });

  it('runs what was live, and rolls back', async () => {
    const since = Date.now();
    await eventually(async () => {
      expect((await networkOf('mmfs').get(`/allocations?since=${since}`)).samples).not.toEqual([]);
    });
    await rollBack();
  });

  it('is as it was at the backup after a wipe and a restore, and goes on from there', async () => {
    await connectAgent();
    await server.call('POST', `${networkOf('sharing').path}/drift/repair`);
    await networkOf('sharing').until({ devices: { driftRequest: null, drift: { nodes: [] } } });
    const held = new Map(agent.held);
    // The devices get a later version, and their agent hears from much later deployers.
    const { path, get, until } = networkOf('sharing');
    const { compilationId } = (await get()).deployment;
    const later = await server.call('POST', `${path}/deployments`, {
      compilationId,
      target: 'live',
    });
    await until({ live: { id: later.id } });
    expect(agent.held).not.toEqual(held);
    agent.close();
    agent.folder.save(agent.folder.epoch + 100_000);
    await server.stop();
    rmSync(dataDir, { recursive: true });

    const restored = await run('restore', file);
    expect([restored.status, restored.stderr]).toEqual([0, '']);
    server = await startServer(dataDir);
    const restoredUrl = await findEmbeddedPostgres(dataDir);
    expect(await dumpRows(restoredUrl, LASTING)).toEqual(rows);
    await expectAnswers(withKey(), answers);
    const returning = clientOf(server.url, { cookie: secrets.cookie });
    expect((await returning.request('GET', 'people')).status).toBe(401);
    expect((await returning.request('POST', 'join', joining)).status).toBe(404);

    await connectAgent();
    expect(agent.held).toEqual(held);
    await rollBack();
    // A restore leaves an unfinished compilation like this, with no job in the queue.
    const [{ id }] = await query(
      restoredUrl,
      `UPDATE "Compilation" SET state = 'queued', report = NULL
       WHERE id NOT IN (SELECT "compilationId" FROM "CompilationOutput") RETURNING id`,
    );
    await networkOf('guarantee').until({ state: 'done' }, `/compilations/${id}`);
  });
});
