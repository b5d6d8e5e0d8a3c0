// A backup is loaded and migrated in a schema of its own, whose tables then take the place of the
// real ones in one transaction. All of it cannot be one: before version 17, Postgres refuses to use
// a value of an enum in the transaction that added it.
import pg from 'pg';
import * as migrations from '../migrate';
import { connectForCopy, HISTORY_TABLE, listEnums, listTables, quote } from './catalog';
import { loadRows } from './load';
import type { Backup } from './read-file';
import { settle } from './settle';

const STAGE = 'merlin_restore';

export interface RestoreOptions {
  migrationsDir: string;
  /** Allows a database that has networks or accounts, which are lost. */
  replace?: boolean;
  signal?: AbortSignal;
}

export interface Restored {
  /** Those that the backup lacked. */
  migrated: string[];
  /** Tables in the backup that are not Merlin's, and were left out. */
  foreign: string[];
  /** Networks whose live devices will be set to what the backup has. */
  onDevices: string[];
}

/** Unless it resolves, Merlin's tables are as they were. */
export async function restoreBackup(
  url: string,
  backup: Backup,
  { migrationsDir, replace, signal }: RestoreOptions,
): Promise<Restored> {
  const client = await connectForCopy(url);
  try {
    await migrations.requireUtf8(client);
    // A server that starts from here on waits for this lock.
    const sql = 'SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS taken';
    if (!(await client.query(sql, [migrations.MIGRATION_LOCK])).rows[0].taken) throw inUse();
    await requireUnused(client);
    // It throws for a newer database, whose tables this version cannot all name.
    await migrations.missingMigrations(client, migrationsDir);
    const isOurs = (await migrations.appliedMigrations(client)).length > 0;
    if (isOurs && !replace) await requireEmpty(client);
    const stage = new Stage(client, migrationsDir);
    try {
      await stage.open();
      await stage.migrate(backup.migrations.toSorted());
      const foreign = await loadRows(client, backup.path, signal);
      const migrated = await migrations.missingMigrations(client, migrationsDir);
      await stage.migrate(migrated);
      const onDevices = await settle(client, backup.createdAt);
      await stage.publish(isOurs, signal);
      return { migrated, foreign, onDevices };
    } catch (error) {
      // If the connection is what failed, the next restore removes it.
      await stage.discard().catch(() => {});
      if (!(error instanceof pg.DatabaseError)) throw error;
      const lines = [`nothing was restored: ${error.message}`, error.detail ?? []];
      throw new Error(lines.flat().join('\n'), { cause: error });
    }
  } finally {
    await client.end();
  }
}

const inUse = (): Error =>
  new Error('the database is in use\nstop every Merlin server, worker and deployer on it first');

/** Every process of Merlin holds an advisory lock. That of a data folder is the restore's own. */
async function requireUnused(client: pg.Client): Promise<void> {
  const { rowCount } = await client.query(
    `SELECT FROM pg_locks
     WHERE locktype = 'advisory' AND granted AND pid <> pg_backend_pid()
       AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
       AND (classid::bigint << 32 | objid::bigint) <> hashtextextended('data folder', 0)`,
  );
  if (rowCount) throw inUse();
}

/** All else that is worth keeping belongs to a network or to an account. */
async function requireEmpty(client: pg.Client): Promise<void> {
  for (const { table } of await listTables(client)) {
    if (table !== 'Network' && table !== 'User') continue;
    if (!(await client.query(`SELECT FROM ${quote(table)} LIMIT 1`)).rowCount) continue;
    throw new Error(
      `the database is not empty: it has ${table === 'User' ? 'accounts' : 'networks'}\n` +
        'restore into another, or add --replace to delete all that it holds',
    );
  }
}

class Stage {
  /** All that any migration has made. Another program's tables in the database are left alone. */
  private readonly made = { TABLE: new Set<string>(), TYPE: new Set<string>() };

  constructor(
    private readonly client: pg.Client,
    private readonly migrationsDir: string,
  ) {}

  async open(): Promise<void> {
    await this.client.query(`DROP SCHEMA IF EXISTS ${STAGE} CASCADE; CREATE SCHEMA ${STAGE};
      SET search_path = ${STAGE}`);
  }

  async migrate(names: string[]): Promise<void> {
    for (const name of names) {
      await migrations.applyMigrations(this.client, this.migrationsDir, [name]);
      for (const [kind, object] of await this.objects()) this.made[kind].add(object);
    }
  }

  async publish(isReplacing: boolean, signal?: AbortSignal): Promise<void> {
    const { client } = this;
    const objects = await this.objects();
    const tables = objects.flatMap(([kind, name]) => (kind === 'TABLE' ? quote(name) : []));
    // The first queries would otherwise be planned for empty tables.
    await client.query(`ANALYZE ${tables}`);
    await client.query('BEGIN');
    for (const [kind, names] of isReplacing ? Object.entries(this.made) : []) {
      // With no CASCADE, someone's view of a table stops the restore and is not lost.
      const all = Array.from(names, (name) => `public.${quote(name)}`);
      await client.query(`DROP ${kind} IF EXISTS ${all}`);
    }
    for (const [kind, name] of objects) {
      await client.query(`ALTER ${kind} ${quote(name)} SET SCHEMA public`);
    }
    // This fails if a migration has made a kind of object that `objects` does not list.
    await client.query(`DROP SCHEMA ${STAGE}`);
    await requireUnused(client);
    signal?.throwIfAborted();
    await client.query('COMMIT');
  }

  async discard(): Promise<void> {
    await this.client.query('ROLLBACK');
    await this.client.query(`DROP SCHEMA IF EXISTS ${STAGE} CASCADE`);
  }

  private async objects(): Promise<(readonly ['TABLE' | 'TYPE', string])[]> {
    const tables = [HISTORY_TABLE, ...(await listTables(this.client)).map(({ table }) => table)];
    return [
      ...tables.map((name) => ['TABLE', name] as const),
      ...(await listEnums(this.client)).map((name) => ['TYPE', name] as const),
    ];
  }
}
