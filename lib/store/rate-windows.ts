import { database } from './database';

export interface RateWindow {
  count: number;
  secondsLeft: number;
}

/** Counts one more in the key's window, which opens now unless it is open already. */
export async function countInWindow(key: string, seconds: number): Promise<RateWindow> {
  const [window] = await database().$queryRaw<RateWindow[]>`
    INSERT INTO "RateWindow" AS old (key, count, "endsAt")
    VALUES (${key}, 1, now() + make_interval(secs => ${seconds}))
    ON CONFLICT (key) DO UPDATE SET
      count = CASE WHEN old."endsAt" > now() THEN old.count + 1 ELSE 1 END,
      "endsAt" = CASE WHEN old."endsAt" > now() THEN old."endsAt" ELSE excluded."endsAt" END
    RETURNING count, ceil(extract(epoch FROM "endsAt" - now()))::int AS "secondsLeft"`;
  // Only a new window can add a row, so only then are the ended ones removed.
  if (window.count === 1) {
    await database().$executeRaw`
      DELETE FROM "RateWindow" WHERE key IN (
        SELECT key FROM "RateWindow" WHERE "endsAt" <= now() FOR UPDATE SKIP LOCKED)`;
  }
  return window;
}

export async function closeWindow(key: string): Promise<void> {
  await database().rateWindow.deleteMany({ where: { key } });
}
