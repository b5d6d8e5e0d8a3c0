// Each folder of worker/testing/stored-data holds what a released version stored. A later version
// must open it as it would after an upgrade, and back it up and restore it. The tests run in order.
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { connectForCopy } from '@/lib/store/backup/catalog';
import { loadRows } from '@/lib/store/backup/load';
import { readHeader } from '@/lib/store/backup/read-file';
import { unpack } from '@/lib/store/documents';
import { findEmbeddedPostgres, startEmbeddedPostgres } from '@/lib/store/embedded/server';
import { applyMigrations } from '@/lib/store/migrate';
import { dumpRows, query } from '@/lib/store/testing/rows';
import { StateFolder } from '@/worker/agent/state-folder';
import { readKeptFolder } from '@/worker/compile/kept-folder';
import { MIGRATIONS_DIR, ROOT } from '@/worker/paths';
import { clientOf } from '@/worker/testing/client';
import { build, eventually, merlin, temporaryFolder } from '@/worker/testing/processes';
import { startServer } from '@/worker/testing/server';
import { expectAnswers } from '@/worker/testing/stored-data/answers';
import { startMemoryAgent } from '@/worker/testing/stored-data/memory-agent';

const FIXTURES = join(ROOT, 'worker/testing/stored-data');
const EXPIRING = {
  Sample: 'at',
  AllocationSample: 'at',
  Study: 'createdAt',
  Session: 'expiresAt',
  AccountLink: 'expiresAt',
};
/** What neither a restore nor a running deployer changes. */
const LASTING = [
  ...['Network', 'TopologyRevision', 'PolicyRevision', 'Compilation', 'CompilationOutput', 'Study'],
  ...['Deployment', 'User', 'Account', 'ApiKey', 'Delegation', 'DelegationNotice', 'Alert'],
];

/** The tables of that version with every row, as if it had stopped a moment ago. */
async function layDown(backup, url) {
  const { migrations, createdAt } = await readHeader(backup);
  const client = await connectForCopy(url);
  await applyMigrations(client, MIGRATIONS_DIR, migrations);
  await loadRows(client, backup);
  for (const [table, column] of Object.entries(EXPIRING)) {
    const update = `UPDATE "${table}" SET "${column}" = "${column}"`;
    // By way of the far future, so that no row meets another's key.
    await client.query(`${update} + interval '1000 years'`);
    await client.query(`${update} - interval '1000 years' + (now() - $1)`, [createdAt]);
  }
  await client.end();
}

beforeAll(() => build('node', 'pages'), 600_000);

describe.each(readdirSync(FIXTURES).filter((name) => /^\d/.test(name)))('data of %s', (version) => {
  const stored = (name) => join(FIXTURES, version, name);
  const { secrets, answers } = JSON.parse(gunzipSync(readFileSync(stored('answers.json.gz'))));
  const scratch = temporaryFolder(afterAll);
  const [dataDir, stateDir, file] = ['data', 'agent', 'backup'].map((name) => join(scratch, name));
  const joining = { token: secrets.invitation, name: 'Invited', password: secrets.password };
  const networkOf = (example) =>
    server.network(Object.values(answers).find(({ exampleId }) => exampleId === example).id);
  let server, rows;
  afterAll(() => server?.stop());

  it('is upgraded in place, and backed up while it is in use', async () => {
    const postgres = await startEmbeddedPostgres(dataDir);
    onTestFinished(() => postgres.close());
    await layDown(stored('database.backup'), postgres.url);
    const env = { DATABASE_URL: postgres.url };
    const web = merlin(['web', '--port', '0'], env);
    onTestFinished(() => web.stop());
    const url = await eventually(() => /ready at (\S+)/.exec(web.output.stdout)[1], 60_000);

    rows = await dumpRows(postgres.url, LASTING);
    const taken = await merlin(['backup', file, '--data-dir', dataDir]).ended;
    expect(taken.stdout, taken.stderr).toContain('4 networks');
    const refusal = await merlin(['restore', file, '--replace'], env).ended;
    expect([refusal.status, refusal.stderr]).toEqual([1, expect.stringContaining('is in use')]);

    const returning = clientOf(url, { cookie: secrets.cookie });
    expect(await returning.call('GET', 'people')).toMatchObject(answers.people);
    await clientOf(url).call('POST', 'join', joining);
    const tables = await dumpRows(postgres.url);
    delete tables.socket_io_attachments;
    const values = Object.values(tables).flat().flatMap(Object.values);
    expect(values.filter(Buffer.isBuffer).map((packed) => unpack(packed))).not.toEqual([]);
  });

  it('has the same rows and gives the same answers after a wipe and a restore', async () => {
    rmSync(dataDir, { recursive: true });
    const restored = await merlin(['restore', file, '--data-dir', dataDir]).ended;
    expect([restored.status, restored.stderr]).toEqual([0, '']);
    // It signs in with the stored password.
    server = await startServer(dataDir);
    expect(await dumpRows(await findEmbeddedPostgres(dataDir), LASTING)).toEqual(rows);
    await expectAnswers(clientOf(server.url, { authorization: `Bearer ${secrets.key}` }), answers);

    const returning = clientOf(server.url, { cookie: secrets.cookie });
    expect((await returning.request('GET', 'people')).status).toBe(401);
    expect((await returning.request('POST', 'join', joining)).status).toBe(404);
  });

  it('sets devices that have since had later versions, from much later deployers', async () => {
    cpSync(stored('agent'), stateDir, { recursive: true });
    new StateFolder(stateDir).save(1_000_000);
    const network = networkOf('sharing');
    const { topology } = (await network.get()).topology;
    const held = new Map(topology.nodes.map(({ name }) => [name, 'a later version']));
    onTestFinished((await startMemoryAgent(server.url, topology, stateDir, { held })).close);
    await network.until({ devices: { behind: [] } });
    expect([...held.values()]).not.toContain('a later version');
    expect(held.get('core').bridge.rules).not.toEqual([]);
  });

  it('runs what was live, rolls back, and compiles what was waiting', async () => {
    const since = Date.now();
    const network = networkOf('guarantee');
    // The lecture gets its guarantee, of 10 and then 20 Mbit/s, and half of what that leaves of 25.
    await network.delivers('lecture', 17.5e6);
    const earlier = (await network.get('/deployments')).deployments.at(-1);
    const { id } = await server.call('POST', `${network.path}/deployments/${earlier.id}/return`);
    await network.until({ live: { id, policyRevision: 1 } });
    await network.delivers('lecture', 22.5e6);
    // It sorts first only if the sequences have gone on from where they were.
    expect((await network.get('/deployments')).deployments[0].id).toBe(id);
    await eventually(async () => {
      expect((await networkOf('mmfs').get(`/allocations?since=${since}`)).samples).not.toEqual([]);
    });

    // A restore leaves an unfinished compilation like this, with no job in the queue.
    const { compilation } = await network.get();
    const sql = `UPDATE "Compilation" SET state = 'queued', report = NULL WHERE id = $1`;
    await query(await findEmbeddedPostgres(dataDir), sql, [compilation.id]);
    await network.until({ state: 'done' }, `/compilations/${compilation.id}`);
  });

  it('has an output folder whose paths can be kept', () => {
    const { plan, fault } = readKeptFolder(stored('out'));
    expect(plan?.statements[0].paths, fault).toHaveLength(1);
  });
});
