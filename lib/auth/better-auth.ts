// better-auth checks passwords and keeps sessions. None of its endpoints is mounted: our own routes
// call the three that we use, so it needs to know no URL, and worker/web/guard.ts checks origins.
import { randomUUID } from 'node:crypto';
import { prismaAdapter } from 'better-auth/adapters/prisma';
import { betterAuth } from 'better-auth/minimal';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH, ROLES } from '@/lib/api/accounts';
import { log } from '@/lib/api/log';
import { databaseWithHashedSessions } from '@/lib/store/hashed-sessions';
import { authSecret, cookiePrefixOf } from './secret';

const SESSION_SECONDS = 14 * 86_400;

function configure(secret: string) {
  return betterAuth({
    secret,
    baseURL: 'http://localhost',
    database: prismaAdapter(databaseWithHashedSessions(), {
      provider: 'postgresql',
      transaction: true,
    }),
    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      minPasswordLength: MIN_PASSWORD_LENGTH,
      maxPasswordLength: MAX_PASSWORD_LENGTH,
    },
    user: { additionalFields: { role: { type: [...ROLES], required: true, input: false } } },
    session: { expiresIn: SESSION_SECONDS, disableSessionRefresh: true },
    advanced: {
      cookiePrefix: cookiePrefixOf(secret),
      useSecureCookies: false,
      // The tables lack what only OAuth and mail need.
      database: { generateId: () => randomUUID(), validateSchema: false },
    },
    telemetry: { enabled: false },
    logger: { level: 'error', log: (_level, message, err) => log.error({ err }, message) },
  });
}

type Api = ReturnType<typeof configure>['api'];
let api: Api | undefined;

export async function authApi(): Promise<Api> {
  return (api ??= configure(await authSecret()).api);
}
