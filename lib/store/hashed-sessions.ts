import type { Caller } from '@/lib/api/accounts';
import { database } from './database';
import { hashSecret } from './secrets';

type Tokens = Map<string, string>;

/** Hashes every text under a key named `token`, and notes what each hash stands for. */
function hashTokens(value: unknown, tokens: Tokens, isToken = false): unknown {
  if (typeof value === 'string' && isToken) {
    const hash = hashSecret(value);
    tokens.set(hash, value);
    return hash;
  }
  if (Array.isArray(value)) return value.map((item) => hashTokens(item, tokens, isToken));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      hashTokens(item, tokens, isToken || key === 'token'),
    ]),
  );
}

function restoreToken(row: unknown, tokens: Tokens): unknown {
  if (Array.isArray(row)) return row.map((each) => restoreToken(each, tokens));
  const token = tokens.get((row as { token?: string } | null)?.token ?? '');
  return token === undefined ? row : { ...(row as object), token };
}

/** The database as better-auth sees it. That would store a session's token as it is in the cookie. */
export function databaseWithHashedSessions(): object {
  return database().$extends({
    query: {
      session: {
        async $allOperations({ args, query }) {
          const tokens: Tokens = new Map();
          return restoreToken(await query(hashTokens(args, tokens) as typeof args), tokens);
        },
      },
    },
  });
}

/** Undefined for a session that has ended, or never was. */
export async function ownerOfSession(token: string): Promise<Caller | undefined> {
  const [owner] = await database().$queryRaw<Caller[]>`
    SELECT u.id, u.name, u.email, u.role::text FROM "Session" s JOIN "User" u ON u.id = s."userId"
    WHERE s.token = ${hashSecret(token)} AND s."expiresAt" > now()`;
  return owner;
}
