import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Logger, runMigrations } from 'graphile-worker';
import type pg from 'pg';
import { connect, explainRights } from './connection';

/** Prisma's own table, so that its tools accept a database that was migrated here. */
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

/** Names the advisory lock of whoever changes the tables. */
export const MIGRATION_LOCK = 'migrate';

/** Safe from many processes at once. Prisma's migration engine is a download, so pg does the work. */
export async function migrate(url: string, migrationsDir: string): Promise<void> {
  const client = await connect(url);
  try {
    await client.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [MIGRATION_LOCK]);
    await requireUtf8(client);
    await applyMigrations(client, migrationsDir, await missingMigrations(client, migrationsDir));
    await runMigrations({ connectionString: url, logger: new Logger(() => () => {}) });
  } catch (error) {
    throw explainRights(error, client);
  } finally {
    await client.end();
  }
}

/** Changes nothing. Throws unless the database is just as this version leaves it. */
export async function requireMigrated(url: string, migrationsDir: string): Promise<void> {
  const client = await connect(url);
  const [missing] = await missingMigrations(client, migrationsDir).finally(() => client.end());
  if (missing) throw new Error(`the database lacks the migration ${missing}`);
}

export async function requireUtf8(client: pg.Client): Promise<void> {
  const encoding = (await client.query('SHOW server_encoding')).rows[0].server_encoding;
  if (encoding !== 'UTF8') {
    throw new Error(`the database has the encoding ${encoding}; create one with ENCODING 'UTF8'`);
  }
}

/** In the order in which they are applied. */
export async function knownMigrations(migrationsDir: string): Promise<string[]> {
  const entries = await readdir(migrationsDir, { withFileTypes: true });
  return entries.flatMap((entry) => (entry.isDirectory() ? entry.name : [])).sort();
}

/** None for a database that Merlin has never used. */
export async function appliedMigrations(client: pg.Client): Promise<string[]> {
  const history = await client.query(`SELECT to_regclass('_prisma_migrations') AS found`);
  if (!history.rows[0].found) return [];
  const { rows } = await client.query(
    'SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  return rows.map((row) => row.migration_name).sort();
}

/** Throws if a newer version has used the database. */
export async function missingMigrations(
  client: pg.Client,
  migrationsDir: string,
): Promise<string[]> {
  const known = await knownMigrations(migrationsDir);
  const applied = await appliedMigrations(client);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new Error(
      `the database has the migration ${unknown}, which this version of Merlin does not know\n` +
        'upgrade Merlin, or use another database',
    );
  }
  return known.filter((name) => !applied.includes(name));
}

/** A restore runs them in a schema of its own, so a migration must never name `public`. */
export async function applyMigrations(
  client: pg.Client,
  migrationsDir: string,
  names: string[],
): Promise<void> {
  await client.query(CREATE_HISTORY);
  for (const name of names) {
    await apply(client, name, await readFile(join(migrationsDir, name, 'migration.sql'), 'utf8'));
  }
}

async function apply(client: pg.Client, name: string, sql: string): Promise<void> {
  await client.query('BEGIN');
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
  );
  await client.query('COMMIT');
}
