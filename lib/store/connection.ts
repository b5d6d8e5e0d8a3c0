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
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
    });
    client.on('error', () => {});
    await client.connect();
    return client;
  } catch (cause) {
    // A failed sign-in leaves its socket open.
    client?.connection.stream.destroy();
    // The URL holds the password, so the message leaves it out.
    const place = client ? ` at ${client.host}:${client.port}` : '';
    const why = explain(cause as NodeJS.ErrnoException, client);
    throw new Error(`cannot connect to the database${place}: ${why}`, { cause });
  }
}

const quoted = (name = ''): string => pg.escapeIdentifier(name);

function explain({ message, code }: NodeJS.ErrnoException, client?: pg.Client): string {
  if (message.includes('client password must be')) {
    return 'it asks for a password, and DATABASE_URL has none';
  }
  const waysOut: Record<string, string> = {
    '28P01': 'check the user and the password in DATABASE_URL',
    '3D000': `check DATABASE_URL, or make it: CREATE DATABASE ${quoted(client?.database)} OWNER ${quoted(client?.user)}`,
  };
  return [message || code, waysOut[code ?? '']].filter(Boolean).join('\n');
}

/** Adds the way out to Postgres's "permission denied", and leaves any other error as it is. */
export function explainRights(error: unknown, { user, database }: pg.Client): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code !== '42501') return error;
  return new Error(
    `${message}\nthe role ${quoted(user)} must own the database and Merlin's tables; ` +
      `for a new one: ALTER DATABASE ${quoted(database)} OWNER TO ${quoted(user)}`,
    { cause: error },
  );
}
