// The part of one-time links that the supervisor needs. It does not load Prisma.
import type { NewLink } from '@/lib/api/accounts';
import { connect } from './connection';
import { hashSecret, newSecret } from './secrets';

const DAY_MS = 86_400_000;
export const [INVITATION_MS, RESET_MS] = [7 * DAY_MS, DAY_MS];

export function drawLink(lifeMs: number): {
  row: { tokenHash: string; expiresAt: Date };
  link: NewLink;
} {
  const [token, expiresAt] = [newSecret(), new Date(Date.now() + lifeMs)];
  return {
    row: { tokenHash: hashSecret(token), expiresAt },
    link: { path: `/join/${token}`, expiresAt: expiresAt.toISOString() },
  };
}

/** Undefined once there is an account. */
export async function makeFirstLink(databaseUrl: string): Promise<NewLink | undefined> {
  const { row, link } = drawLink(INVITATION_MS);
  const client = await connect(databaseUrl);
  try {
    const { rowCount } = await client.query(
      `INSERT INTO "AccountLink" (id, "tokenHash", "expiresAt")
       SELECT gen_random_uuid(), $1, $2 WHERE NOT EXISTS (SELECT FROM "User")`,
      [row.tokenHash, row.expiresAt],
    );
    return rowCount ? link : undefined;
  } finally {
    await client.end();
  }
}
