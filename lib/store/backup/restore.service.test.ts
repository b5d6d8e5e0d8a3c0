import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { MIGRATIONS_DIR, ROOT } from '@/worker/paths';
import { eventually, temporaryFolder } from '@/worker/testing/processes';
import { connect } from '../connection';
import { startEmbeddedPostgres } from '../embedded/server';
import { knownMigrations, migrate } from '../migrate';
import { Session } from '../session';
import { dumpRows, query } from '../testing/rows';
import { checkBackup } from './read-file';
import { restoreBackup } from './restore';
import { takeBackup } from './take';

const folder = temporaryFolder(afterAll);
const file = join(folder, 'backup');
const FIXTURE = join(ROOT, 'worker/testing/stored-data/0.1.0/database.backup');
let postgres, url;

async function restore(path, { migrationsDir = MIGRATIONS_DIR, ...options } = {}) {
  const backup = await checkBackup(path, await knownMigrations(migrationsDir));
  return restoreBackup(url, backup, { migrationsDir, replace: true, ...options });
}

/** The migrations of a later version, which has one more. */
function withMigration(sql) {
  const migrationsDir = temporaryFolder(onTestFinished);
  cpSync(MIGRATIONS_DIR, migrationsDir, { recursive: true });
  mkdirSync(join(migrationsDir, '9000_later'));
  writeFileSync(join(migrationsDir, '9000_later/migration.sql'), sql);
  return { migrationsDir };
}

// As a hosted database is: its owner is no superuser, and its settings are not the usual ones.
beforeAll(async () => {
  postgres = await startEmbeddedPostgres(folder);
  await query(postgres.url, 'CREATE ROLE plain');
  await query(postgres.url, 'CREATE DATABASE hosted OWNER plain');
  const settings = { role: 'plain', timezone: 'Asia/Kolkata', extra_float_digits: -3 };
  for (const [name, value] of Object.entries(settings)) {
    await query(postgres.url, `ALTER DATABASE hosted SET ${name} = '${value}'`);
  }
  url = postgres.url.replace('/postgres?', '/hosted?');
  await restore(FIXTURE, { replace: false });
});
afterAll(() => postgres?.close());

it('changes nothing when it refuses, fails or is interrupted', async () => {
  await query(url, `UPDATE "Network" SET name = 'changed since'`);
  const before = await dumpRows(url);
  await expect(restore(FIXTURE, { replace: false })).rejects.toThrow('add --replace');

  const session = await Session.open(url);
  await session.tryLock('a process');
  await expect(restore(FIXTURE)).rejects.toThrow('is in use');
  await session.close();
  await eventually(async () => {
    const locks = `SELECT FROM pg_locks JOIN pg_database d ON d.oid = database
      WHERE locktype = 'advisory' AND datname = 'hosted'`;
    expect(await query(url, locks)).toEqual([]);
  });
  await expect(restore(FIXTURE, { signal: AbortSignal.abort() })).rejects.toThrow('aborted');

  // This fails last of all, when the old tables have been dropped.
  const unmovable = withMigration('CREATE VIEW later AS SELECT 1');
  await expect(restore(FIXTURE, unmovable)).rejects.toThrow('nothing was restored');
  expect(await dumpRows(url)).toEqual(before);
  expect(await query(url, `SELECT FROM pg_namespace WHERE nspname ~ 'restore'`)).toEqual([]);
});

it('takes one moment of a database that is being written, and settles what was under way', async () => {
  await query(
    url,
    `CREATE TABLE "A guest" (name text); INSERT INTO "A guest" VALUES ('stays');
     UPDATE "Compilation" SET gap = 0.1::float8 + 0.2, state = 'running';
     UPDATE "Study" SET state = 'running';
     UPDATE "DeviceStatus" SET epoch = 7;
     UPDATE "Agent" SET "gatewayId" = gen_random_uuid();
     INSERT INTO "AuditEntry" ("networkId", actor, action, text)
     SELECT (SELECT id FROM "Network" LIMIT 1), 'many', '', E'"{\\\\N,\\t😀}\\n' || n
     FROM generate_series(1, 4001) n`,
  );
  const before = await dumpRows(url);
  const writer = await connect(url);
  onTestFinished(() => writer.end());
  // Each transaction gives all of two tables one value, and those are far apart in the file.
  const write = (turn) =>
    writer.query(`UPDATE "Account" SET password = '${turn}'; UPDATE "User" SET name = '${turn}'`);
  let [turn, isTaken] = [0, false];
  await write(turn);
  const taking = takeBackup(url, file).finally(() => (isTaken = true));
  while (!isTaken) await write(++turn);
  await taking;

  expect(await restore(file)).toMatchObject({
    foreign: ['A guest'],
    onDevices: [expect.anything()],
  });
  const after = await dumpRows(url);
  const turns = [...after.Account.map((row) => row.password), ...after.User.map((row) => row.name)];
  expect(new Set(turns).size).toBe(1);
  expect(after['A guest']).toEqual([{ name: 'stays' }]);
  const many = ({ AuditEntry }) => AuditEntry.filter(({ actor }) => actor === 'many');
  expect(many(after)).toEqual(many(before));
  expect(after.Sample).toEqual(before.Sample);
  const settled = `SELECT DISTINCT gap = 0.1::float8 + 0.2 AS exact, c.state, s.state AS study,
      "gatewayId", (SELECT count(*)::int FROM "DeviceStatus" WHERE epoch > 1e8) AS outrun
    FROM "Compilation" c, "Study" s, "Agent"`;
  expect(await query(url, settled)).toEqual([
    { exact: true, state: 'queued', study: 'queued', gatewayId: null, outrun: 1 },
  ]);
});

it('migrates an older backup forward, and then backs up the table that this made', async () => {
  const later = withMigration(`
    CREATE TABLE "Later" (id serial PRIMARY KEY, "networkId" uuid REFERENCES "Network");
    INSERT INTO "Later" ("networkId") SELECT id FROM "Network";
    ALTER TABLE "Network" RENAME "exampleId" TO origin`);
  expect((await restore(FIXTURE, later)).migrated.at(-1)).toBe('9000_later');
  expect((await takeBackup(url, file)).get('Later')).toBe(4);
  await expect(restore(file)).rejects.toThrow('9000_later, which needs a newer version');
  await expect(restore(FIXTURE)).rejects.toThrow('the database has the migration 9000_later');

  await restore(file, later);
  expect(await query(url, 'INSERT INTO "Later" DEFAULT VALUES RETURNING id')).toEqual([{ id: 5 }]);
  const orphan = query(url, 'UPDATE "Later" SET "networkId" = gen_random_uuid()');
  await expect(orphan).rejects.toThrow('foreign key');
});

it('never puts a backup of an empty database in place of another', async () => {
  const earlier = join(folder, 'earlier');
  cpSync(FIXTURE, earlier);
  await migrate(postgres.url, MIGRATIONS_DIR);
  await expect(takeBackup(postgres.url, earlier)).rejects.toThrow('no account and no network');
  expect(readFileSync(earlier).equals(readFileSync(FIXTURE))).toBe(true);
});

it('says what is wrong with a DATABASE_URL, and the way out', async () => {
  await query(postgres.url, 'CREATE DATABASE other');
  await query(postgres.url, 'ALTER DATABASE other SET role = plain');
  for (const [change, cause] of [
    [{ password: '' }, /at 127.0.0.1:\d+: it asks for a password/],
    [{ password: 'wrong' }, 'check the user and the password'],
    [{ pathname: 'nope' }, 'CREATE DATABASE "nope" OWNER "merlin"'],
    [{ pathname: 'other' }, 'ALTER DATABASE "other" OWNER TO'],
  ]) {
    const { href } = Object.assign(new URL(postgres.url), change);
    await expect(migrate(href, MIGRATIONS_DIR)).rejects.toThrow(cause);
  }
});
