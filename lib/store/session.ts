import type pg from 'pg';
import { connect, LEASE_MS } from './connection';

export const CHANGES_CHANNEL = 'merlin_network_changed';
export const ACCOUNTS_CHANNEL = 'merlin_account_changed';

const BEATS_IN_LEASE = 9;
/** Well within the lease, so that a process gives up its work before another is given it. */
const MOST_SILENT_BEATS = 4;

/**
 * One lasting connection, for advisory locks and notifications. Postgres frees its locks when the
 * process dies, however it dies. A process whose session is lost owns nothing, and must stop.
 */
export class Session {
  readonly lost: Promise<void>;
  isLost = false;
  private lastQuery: Promise<unknown> = Promise.resolve();

  private constructor(private readonly client: pg.Client) {
    this.lost = new Promise((resolve) =>
      client.once('end', () => {
        this.isLost = true;
        resolve();
      }),
    );
  }

  static async open(url: string): Promise<Session> {
    const client = await connect(url);
    // So that the locks of a machine that vanished are freed within a minute.
    await client.query(`SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5;
      SET tcp_keepalives_count = 4`);
    return new Session(client);
  }

  /** From now on, either side ends the session when the other falls silent. */
  async holdOnLease(leaseMs = LEASE_MS): Promise<void> {
    await this.query(`SET idle_session_timeout = ${leaseMs}`);
    // Beats are counted, not timed, so a process that was busy does not blame the database.
    let silentBeats = 0;
    const beat = setInterval(() => {
      if (silentBeats++ === 0) {
        this.query('').then(
          () => (silentBeats = 0),
          () => {},
        );
      } else if (silentBeats > MOST_SILENT_BEATS) this.client.connection.stream.destroy();
    }, leaseMs / BEATS_IN_LEASE).unref();
    void this.lost.then(() => clearInterval(beat));
  }

  /** A lock is named by the id of what it guards. A session can take its own lock twice. */
  async tryLock(id: string): Promise<boolean> {
    const sql = 'SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS taken';
    return (await this.query(sql, [id])).rows[0].taken;
  }

  async unlock(id: string): Promise<void> {
    await this.query('SELECT pg_advisory_unlock(hashtextextended($1, 0))', [id]);
  }

  onNetworkChange(listener: (networkId: string) => void): Promise<void> {
    return this.listen(CHANGES_CHANNEL, listener);
  }

  /** A role has changed, or a session, a key or the account itself has ended. */
  onAccountChange(listener: (userId: string) => void): Promise<void> {
    return this.listen(ACCOUNTS_CHANNEL, listener);
  }

  close(): Promise<void> {
    return this.client.end();
  }

  private async listen(wanted: string, listener: (id: string) => void): Promise<void> {
    this.client.on('notification', ({ channel, payload }) => {
      if (channel === wanted) listener(payload!);
    });
    await this.query(`LISTEN ${wanted}`);
  }

  /** A pg client takes one query at a time. */
  private query(sql: string, values?: string[]): Promise<pg.QueryResult> {
    const result = this.lastQuery.then(() => this.client.query(sql, values));
    this.lastQuery = result.catch(() => {});
    return result;
  }
}
