import { stat } from 'node:fs/promises';
import type pg from 'pg';
import { explainRights } from '../connection';
import { appliedMigrations, MIGRATION_LOCK } from '../migrate';
import { connectForCopy, listTables, quote } from './catalog';
import * as format from './format';
import { writeBackup } from './write-file';

const BATCH = { bytes: 2_000_000, rows: 2000 };

/** Writes the database as it is at one moment. Servers go on working meanwhile. */
export async function takeBackup(
  url: string,
  path: string,
  signal?: AbortSignal,
): Promise<format.Counts> {
  const client = await connectForCopy(url);
  try {
    const { migrations, tables } = await beginSnapshot(client);
    await refuseEmptyOver(client, path, tables);
    const createdAt = new Date().toISOString();
    const counts: format.Counts = new Map();
    async function* entries(): AsyncGenerator<format.Header | format.Entry> {
      yield { format: format.FORMAT, version: format.FORMAT_VERSION, createdAt, migrations };
      for (const table of tables) {
        yield table;
        counts.set(table.table, yield* rowsOf(client, table));
      }
      yield* await readSequences(client);
    }
    await writeBackup(path, entries(), signal);
    return counts;
  } catch (error) {
    throw explainRights(error, client);
  } finally {
    await client.end();
  }
}

/** A nightly job must not lose the last backup on the night after the database was lost and made anew. */
async function refuseEmptyOver(client: pg.Client, path: string, tables: format.Table[]) {
  if (!(await stat(path).catch(() => undefined))?.size) return;
  for (const { table } of tables.filter(({ table }) => table === 'User' || table === 'Network')) {
    if ((await client.query(`SELECT FROM ${quote(table)} LIMIT 1`)).rowCount) return;
  }
  throw new Error(
    `this database has no account and no network, so ${path} was left as it is\n` +
      'check DATABASE_URL or --data-dir, or name a new file',
  );
}

/** A snapshot does not hide a change to a table's shape, so the tables are locked before it begins. */
async function beginSnapshot(client: pg.Client) {
  await client.query('SELECT pg_advisory_lock_shared(hashtextextended($1, 0))', [MIGRATION_LOCK]);
  const migrations = await appliedMigrations(client);
  if (migrations.length === 0) {
    throw new Error(
      'Merlin has never used this database, so there is nothing to back up\n' +
        'give the DATABASE_URL or the --data-dir that the server has',
    );
  }
  const tables = await listTables(client);
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  await client.query(`LOCK ${tables.map(({ table }) => quote(table))} IN ACCESS SHARE MODE`);
  // A server that starts meanwhile need not wait.
  await client.query('SELECT pg_advisory_unlock_all()');
  return { migrations, tables };
}

/** Returns their number. It holds as many at once as would fit if all were as large as the largest. */
async function* rowsOf(
  client: pg.Client,
  { table, columns }: format.Table,
): AsyncGenerator<format.Row, number> {
  const sizes = columns.map((name) => `coalesce(pg_column_size(${quote(name)}), 0)`);
  const { rows } = await client.query(
    `SELECT max(${[1, ...sizes].join(' + ')}) AS bytes FROM ${quote(table)}`,
  );
  const most = Math.min(BATCH.rows, Math.ceil(BATCH.bytes / (rows[0].bytes ?? 1)));
  const values = columns.map((name) => `${quote(name)}::text`);
  await client.query(`DECLARE copied NO SCROLL CURSOR FOR SELECT ${values} FROM ${quote(table)}`);
  let count = 0;
  for (let fetched = most; fetched === most; count += fetched) {
    const batch = await client.query({ text: `FETCH ${most} FROM copied`, rowMode: 'array' });
    fetched = batch.rows.length;
    yield* batch.rows;
  }
  await client.query('CLOSE copied');
  return count;
}

/** They are outside the snapshot, so each is at or past every number in its rows. */
async function readSequences(client: pg.Client): Promise<format.Sequence[]> {
  const { rows } = await client.query<format.Sequence>(
    `SELECT sequencename AS sequence, last_value::text AS "lastValue" FROM pg_sequences
     WHERE schemaname = current_schema() AND last_value IS NOT NULL ORDER BY 1`,
  );
  return rows;
}
