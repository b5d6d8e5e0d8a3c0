import { join } from 'node:path';
import { callRpc } from './json-rpc';

// RFC 7047, and ovs-vswitchd.conf.db(5) for the tables.

export type Uuid = ['uuid' | 'named-uuid', string];
/** A set of one is written as its member. */
export type SetOf<T> = T | ['set', T[]];
export type MapOf<K, V> = ['map', [K, V][]];
export type Operation = { op: string; table: string } & Record<string, unknown>;

export function membersOf<T>(set: SetOf<T>): T[] {
  return Array.isArray(set) && set[0] === 'set' ? (set[1] as T[]) : [set as T];
}

export const rowIs = (uuid: Uuid): unknown[] => [['_uuid', '==', uuid]];

export const select = (table: string, columns: string[], where: unknown[] = []): Operation => ({
  op: 'select',
  table,
  columns,
  where,
});

interface Result {
  rows?: unknown[];
  error?: string;
  details?: string;
}

const RECONFIGURE_LIMIT_MS = 20_000;

/** The database of the Open vSwitch in one run directory. */
export class Database {
  constructor(private readonly directory: string) {}

  /** All or nothing. Gives the rows that each operation selected. */
  async transact<Rows extends unknown[][]>(operations: Operation[]): Promise<Rows> {
    const socket = join(this.directory, 'db.sock');
    const params = ['Open_vSwitch', ...operations];
    const results = await callRpc<(Result | null)[]>(socket, 'transact', params);
    const failed = results.find((result) => result?.error);
    if (failed) throw new Error(`Open vSwitch's database says: ${failed.details ?? failed.error}`);
    return results.map((result) => result?.rows ?? []) as Rows;
  }

  /** Resolves once the switch has acted on the change, as `ovs-vsctl` does. */
  async change(operations: Operation[]): Promise<void> {
    if (operations.length === 0) return;
    const table = 'Open_vSwitch';
    const [, [{ next_cfg }]] = await this.transact<[[], { next_cfg: number }[]]>([
      { op: 'mutate', table, where: [], mutations: [['next_cfg', '+=', 1]] },
      select(table, ['next_cfg']),
      ...operations,
    ]);
    const where = [['cur_cfg', '<', next_cfg]];
    await this.transact([
      {
        op: 'wait',
        table,
        where,
        columns: [],
        until: '==',
        rows: [],
        timeout: RECONFIGURE_LIMIT_MS,
      },
    ]);
  }
}
