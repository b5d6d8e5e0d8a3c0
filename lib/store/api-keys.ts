// better-auth's plugin for keys writes twice for each request, and reports a database that is down
// as a wrong key. So keys are kept as agents' tokens are.
import { type ApiKey, type Caller, MAX_KEYS, type NewApiKey } from '@/lib/api/accounts';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { announceAccount, changePeople, requirePerson } from './accounts';
import { database } from './database';
import type { ApiKey as Row } from './generated/client';
import { hashSecret, newSecret } from './secrets';

const LAST_USE_STEP_MS = 60_000;

function toKey({ id, name, ending, createdAt, lastUsedAt }: Row): ApiKey {
  return {
    id,
    name,
    ending,
    createdAt: createdAt.toISOString(),
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
  };
}

export async function listKeys(userId: string): Promise<ApiKey[]> {
  const rows = await database().apiKey.findMany({
    where: { userId },
    orderBy: { createdAt: 'asc' },
  });
  return rows.map(toKey);
}

export function createKey(userId: string, name: string): Promise<NewApiKey> {
  return changePeople(async (tx) => {
    await requirePerson(tx, userId);
    if ((await tx.apiKey.count({ where: { userId } })) >= MAX_KEYS) {
      throw new ApiFailure(
        'conflict',
        `An account has at most ${MAX_KEYS} keys. Revoke one first.`,
      );
    }
    const key = `merlin_key_${newSecret()}`;
    const data = { userId, name, keyHash: hashSecret(key), ending: key.slice(-4) };
    return { ...toKey(await tx.apiKey.create({ data })), key };
  });
}

export function revokeKey(userId: string, id: string): Promise<void> {
  return database().$transaction(async (tx) => {
    const { count } = await tx.apiKey.deleteMany({ where: { id, userId } });
    if (count === 0) throw notFound('key');
    await announceAccount(userId, tx);
  });
}

/** The key's owner, in the role that they have now. */
export async function ownerOfKey(key: string): Promise<Caller | undefined> {
  const where = { keyHash: hashSecret(key) };
  const user = { select: { id: true, name: true, email: true, role: true } };
  const row = await database().apiKey.findUnique({ where, select: { lastUsedAt: true, user } });
  if (row && Date.now() - Number(row.lastUsedAt) > LAST_USE_STEP_MS) {
    await database().apiKey.updateMany({ where, data: { lastUsedAt: new Date() } });
  }
  return row?.user;
}
