import pg from 'pg';
import { connect } from '../connection';
import type { Table } from './format';

export const quote = pg.escapeIdentifier;

/** A server's own settings must neither change how values are spelled nor cut a long job short. */
const SETTINGS = {
  search_path: 'public',
  client_encoding: 'UTF8',
  DateStyle: 'ISO',
  IntervalStyle: 'postgres',
  TimeZone: 'UTC',
  bytea_output: 'hex',
  extra_float_digits: '3',
  row_security: 'off',
  lock_timeout: '60s',
  statement_timeout: '0',
  transaction_timeout: '0',
  idle_in_transaction_session_timeout: '0',
  idle_session_timeout: '0',
};

export async function connectForCopy(url: string): Promise<pg.Client> {
  const client = await connect(url);
  await client.query(
    `SELECT set_config(name, value, false)
     FROM json_each_text($1) JOIN pg_settings ON name = key`,
    [SETTINGS],
  );
  return client;
}

export const HISTORY_TABLE = '_prisma_migrations';

/** All in the session's schema, but the history of migrations and the tables of extensions. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT relname AS table, ARRAY(
       SELECT attname::text FROM pg_attribute
       WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
       ORDER BY attnum) AS columns
     FROM pg_class c
     WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relname <> $1
       AND NOT EXISTS (
         SELECT FROM pg_depend
         WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
     ORDER BY relname`,
    [HISTORY_TABLE],
  );
  return rows;
}

export async function listEnums(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query(
    `SELECT typname FROM pg_type
     WHERE typnamespace = current_schema()::regnamespace AND typtype = 'e'`,
  );
  return rows.map((row) => row.typname);
}
