import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { MIGRATIONS_DIR } from '@/worker/paths';
import { temporaryFolder } from '@/worker/testing/processes';
import { connect, createPool } from './connection';
import { pack, unpack } from './documents';
import { packagedPostgres } from './embedded/packaged';
import { startEmbeddedPostgres } from './embedded/server';
import { migrate } from './migrate';
import { diffAgainstSchema } from './testing/schema-diff';

const dataDir = temporaryFolder(afterAll);
let postgres, pool;

beforeAll(async () => {
  postgres = await startEmbeddedPostgres(dataDir);
  pool = createPool(postgres.url);
  vi.stubEnv('DATABASE_URL', postgres.url);
  await Promise.all([1, 2, 3].map(() => migrate(postgres.url, MIGRATIONS_DIR)));
});
afterAll(() => postgres?.close());

it('has migrations that give exactly the Prisma schema', async () => {
  const schema = readFileSync(`${MIGRATIONS_DIR}/../schema.prisma`, 'utf8');
  expect(await diffAgainstSchema(pool, schema)).toBe('');
  const changed = schema
    .replace('model Network {', 'model Network {\n  colour String')
    .replace('enum Role {', 'enum Role {\n  guest')
    .replace('@@index([keptFrom])', '')
    .replace(/(autoRepair.*)false/, '$1true')
    .replace(/(owner .*)SetNull/, '$1Cascade');
  const diff = await diffAgainstSchema(pool, changed);
  for (const part of ['colour', 'guest', 'keptFrom_idx', 'autoRepair', 'ownerId_fkey']) {
    expect(diff).toContain(part);
  }
});

it('lets nobody in without the password, which only its owner can read', async () => {
  await expect(connect(postgres.url.replace(/:\w+@/, ':wrong@'))).rejects.toThrow('password');
  expect(statSync(`${dataDir}/postgres`).mode & 0o077).toBe(0);
  const { rows } = await pool.query('SHOW listen_addresses');
  expect(rows).toEqual([{ listen_addresses: '127.0.0.1' }]);
});

it("opens a data folder that npm's Postgres made, whichever the machine has", async () => {
  const folder = temporaryFolder(onTestFinished);
  const packaged = await packagedPostgres();
  async function majorStarted(setting) {
    vi.stubEnv('MERLIN_POSTGRES_BIN', setting);
    const started = await startEmbeddedPostgres(folder);
    try {
      await migrate(started.url, MIGRATIONS_DIR);
      const client = await connect(started.url);
      return parseInt((await client.query('SHOW server_version')).rows[0].server_version);
    } finally {
      await started.close();
    }
  }
  expect(await majorStarted(await packaged.prepare())).toBe(packaged.major);
  expect(await majorStarted('')).toBe(packaged.major);

  writeFileSync(`${folder}/postgres/PG_VERSION`, '99\n');
  await expect(majorStarted('')).rejects.toThrow(`${folder}/postgres needs Postgres 99`);
});

it('refuses a database or a document from a newer version', async () => {
  expect(() => unpack(pack('text').fill(2, 0, 1))).toThrow('newer version');
  expect(() => unpack(pack('text').slice(0, -1))).toThrow('damaged');
  await pool.query(`INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at)
    VALUES ('', '', '9999_later', now())`);
  await expect(migrate(postgres.url, MIGRATIONS_DIR)).rejects.toThrow('upgrade Merlin');
});
