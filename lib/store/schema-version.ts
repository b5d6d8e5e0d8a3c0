import { readdir } from 'node:fs/promises';
import type pg from 'pg';
import { connect } from './connection';

/** How a database's migrations differ from this version's. It changes nothing. */
export async function compareMigrations(
  client: pg.Client,
  migrationsDir: string,
): Promise<{ missing: string[]; unknown: string[] }> {
  const entries = await readdir(migrationsDir, { withFileTypes: true });
  const known = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  const [{ history }] = (await client.query(`SELECT to_regclass('_prisma_migrations') AS history`))
    .rows;
  const finished = 'SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL';
  const rows = history ? (await client.query(finished)).rows : [];
  const applied: string[] = rows.map((row) => row.migration_name);
  return {
    missing: known.filter((name) => !applied.includes(name)).sort(),
    unknown: applied.filter((name) => !known.includes(name)),
  };
}

export async function requireSameMigrations(url: string, migrationsDir: string): Promise<void> {
  const client = await connect(url);
  try {
    const { missing, unknown } = await compareMigrations(client, migrationsDir);
    if (unknown.length > 0) throw new Error('a newer version of Merlin has migrated the database');
    if (missing.length > 0) throw new Error(`the database lacks the migration ${missing[0]}`);
  } finally {
    await client.end();
  }
}
