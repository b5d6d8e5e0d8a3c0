import pg from 'pg';

const CONNECT_TIMEOUT_MS = 10_000;

/** A process that is frozen or cut off for this long loses its locks, so that another can go on. */
export const LEASE_MS = 45_000;

export function createPool(url: string, options?: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    ...options,
  });
  // A broken connection also fails the query that uses it, which is where it is reported.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

export async function connect(url: string): Promise<pg.Client> {
  try {
    const client = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
    });
    client.on('error', () => {});
    await client.connect();
    return client;
  } catch (cause) {
    // The URL holds the password, so the message leaves it out.
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new Error(`cannot connect to the database: ${message || code}`, { cause });
  }
}
