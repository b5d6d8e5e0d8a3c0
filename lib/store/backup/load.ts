import type pg from 'pg';
import { messageOf } from '@/lib/common/message';
import { sum } from '@/lib/common/sum';
import { listOf } from '@/lib/common/words';
import { listTables, quote } from './catalog';
import type { Row, Table } from './format';
import { readEntries } from './read-file';

/** A statement takes at most 65,535 values. */
const BATCH = { characters: 4_000_000, values: 20_000 };

/**
 * Puts a backup's rows in place of those in the session's schema, which has had the backup's
 * migrations and no others. It gives the tables that were left out, as no migration makes them.
 */
export async function loadRows(
  client: pg.Client,
  path: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const tables = await listTables(client);
  const unfilled = new Set(tables.map(({ table }) => table));
  const foreign: string[] = [];
  await client.query('BEGIN');
  const restoreKeys = await dropForeignKeys(client);
  await client.query(`TRUNCATE ${[...unfilled].map(quote)}`);
  let inserter: Inserter | undefined;
  for await (const entry of readEntries(path)) {
    signal?.throwIfAborted();
    if (Array.isArray(entry)) {
      await inserter?.add(entry);
    } else if ('table' in entry) {
      await inserter?.flush();
      inserter = unfilled.delete(entry.table) ? new Inserter(client, entry) : undefined;
      if (!inserter) foreign.push(entry.table);
    } else {
      const values = [quote(entry.sequence), entry.lastValue];
      await client.query('SELECT setval(to_regclass($1), $2)', values);
    }
  }
  await inserter?.flush();
  if (unfilled.size > 0) throw new Error(`${path} lacks the table ${listOf([...unfilled])}`);
  await restoreKeys();
  await client.query('COMMIT');
  return foreign;
}

/** Rows come in any order, and only a superuser could turn the checks off. Adding a key checks it. */
async function dropForeignKeys(client: pg.Client): Promise<() => Promise<void>> {
  const { rows } = await client.query(
    `SELECT conrelid::regclass::text AS owner, conname, pg_get_constraintdef(oid) AS definition
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`,
  );
  for (const { owner, conname } of rows) {
    await client.query(`ALTER TABLE ${owner} DROP CONSTRAINT ${quote(conname)}`);
  }
  return async () => {
    for (const { owner, conname, definition } of rows) {
      await client.query(`ALTER TABLE ${owner} ADD CONSTRAINT ${quote(conname)} ${definition}`);
    }
  };
}

class Inserter {
  private rows: Row[] = [];
  private characters = 0;

  constructor(
    private readonly client: pg.Client,
    private readonly into: Table,
  ) {}

  async add(row: Row): Promise<void> {
    this.rows.push(row);
    this.characters += sum(row.map((value) => value?.length ?? 0));
    const values = this.rows.length * row.length;
    if (this.characters >= BATCH.characters || values >= BATCH.values) await this.flush();
  }

  async flush(): Promise<void> {
    const { rows, into } = this;
    if (rows.length === 0) return;
    [this.rows, this.characters] = [[], 0];
    let place = 0;
    const tuples = rows.map((row) => `(${row.map(() => `$${++place}`)})`);
    const sql = `INSERT INTO ${quote(into.table)} (${into.columns.map(quote)})
      OVERRIDING SYSTEM VALUE VALUES ${tuples}`;
    await this.client.query(sql, rows.flat()).catch((cause) => {
      throw new Error(`cannot fill the table ${into.table}: ${messageOf(cause)}`, { cause });
    });
  }
}
