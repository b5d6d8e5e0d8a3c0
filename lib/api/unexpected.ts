import { ApiFailure } from './failure';
import { log, withoutSecrets } from './log';

const RETRY_SECONDS = 2;

/** What Node, Postgres, `pg` and Prisma say when the database is out of reach. */
const OUT_OF_REACH =
  /\b(ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|57P0[123]|P100[128]|P1017)\b|Connection terminated|terminating connection|not queryable|timeout exceeded when trying to connect|Query read timeout/;

export class DatabaseLost extends ApiFailure {
  constructor(message = 'Merlin cannot reach its database. It carries on when that is back.') {
    super('not_ready', message);
  }

  override get headers(): Record<string, string> {
    return { 'retry-after': `${RETRY_SECONDS}` };
  }
}

/** The server opens no connection but to its database. A caller who hung up hears no answer anyway. */
export function isOutOfReach(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code, message, cause } = error as NodeJS.ErrnoException;
  return OUT_OF_REACH.test(`${code} ${message}`) || isOutOfReach(cause);
}

/** What the caller is told of an error that no handler meant to throw. */
export function unexpected(error: unknown, request: Pick<Request, 'method' | 'url'>): ApiFailure {
  const facts = { err: error, method: request.method, url: withoutSecrets(request.url) };
  if (!isOutOfReach(error)) {
    log.error(facts, 'a request failed');
    return new ApiFailure('internal', 'The server failed. Its log has the cause.');
  }
  log.warn(facts, 'a request lost its connection');
  if (request.method === 'GET') return new DatabaseLost();
  return new DatabaseLost(
    'Merlin lost its database during this request. When that is back, look whether the change was stored.',
  );
}
