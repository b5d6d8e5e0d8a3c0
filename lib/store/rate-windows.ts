import { database } from './database';

export interface RateWindow {
  count: number;
  secondsLeft: number;
}

/** Counts `more` in the key's window, which opens now unless it is open already. */
export async function countInWindow(key: string, seconds: number, more = 1): Promise<RateWindow> {
  const [window] = await database().$queryRaw<RateWindow[]>`
    INSERT INTO "RateWindow" AS old (key, count, "endsAt")
    VALUES (${key}, ${more}, now() + make_interval(secs => ${seconds}))
    ON CONFLICT (key) DO UPDATE SET
      count = CASE WHEN old."endsAt" > now() THEN old.count ELSE 0 END + excluded.count,
      "endsAt" = CASE WHEN old."endsAt" > now() THEN old."endsAt" ELSE excluded."endsAt" END
    RETURNING count, ceil(extract(epoch FROM "endsAt" - now()))::int AS "secondsLeft"`;
  // Only a new window can add a row, so only then are the ended ones removed.
  if (window.count === more) {
    await database().$executeRaw`
      DELETE FROM "RateWindow" WHERE key IN (
        SELECT key FROM "RateWindow" WHERE "endsAt" <= now() FOR UPDATE SKIP LOCKED)`;
  }
  return window;
}

/** A key with no open window is left out. */
export async function readWindows(keys: string[]): Promise<Map<string, number>> {
  const rows = await database().$queryRaw<{ key: string; count: number }[]>`
    SELECT key, count FROM "RateWindow" WHERE key = ANY (${keys}::text[]) AND "endsAt" > now()`;
  return new Map(rows.map(({ key, count }) => [key, count]));
}

export async function closeWindow(key: string): Promise<void> {
  await database().rateWindow.deleteMany({ where: { key } });
}
