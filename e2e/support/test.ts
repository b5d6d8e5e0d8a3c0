import { type BrowserContext, test as base, expect, type Page } from '@playwright/test';
import type { Account } from '@/worker/testing/accounts';
import { Server } from './server';
import { Workbench } from './workbench';

interface TestFixtures {
  workbench: Workbench;
  /** A page in a browser of its own: a stranger's, or signed in to what `server.addUser` made. */
  browseAs: (account?: Account) => Promise<Page>;
  errors: string[];
  /** Errors of the console or the server's log that the test provokes on purpose. Any other fails it. */
  expectedErrors: RegExp[];
}

function signedInAs(account?: Account) {
  const cookies = (account ? [account.cookie.split('=')] : []).map(([name, value]) => ({
    ...{ name, value, domain: '127.0.0.1', path: '/', expires: -1 },
    ...{ httpOnly: true, secure: false, sameSite: 'Lax' as const },
  }));
  return { cookies, origins: [] };
}

function collectErrors(context: BrowserContext, errors: string[]) {
  context.on('weberror', (failure) => errors.push(String(failure.error().stack)));
  context.on('console', (message) => {
    if (message.type() === 'error') errors.push(`${message.text()} ${message.location().url}`);
  });
}

/** `page` and `request` are the administrator's. */
export const test = base.extend<TestFixtures, { server: Server; isLabAllowed: boolean }>({
  isLabAllowed: [false, { scope: 'worker', option: true }],
  server: [
    async ({ isLabAllowed }, use) => {
      const server = await Server.create(isLabAllowed);
      try {
        await server.start();
        await use(server);
      } finally {
        await server.remove();
      }
    },
    { scope: 'worker', timeout: 60_000 },
  ],
  baseURL: ({ server }, use) => use(server.url),
  storageState: ({ server }, use) => use(signedInAs(server.administrator)),
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  errors: ({}, use) => use([]),
  browseAs: async ({ browser, errors }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (account) => {
      const context = await browser.newContext({ storageState: signedInAs(account) });
      contexts.push(context);
      collectErrors(context, errors);
      return context.newPage();
    });
    for (const context of contexts) await context.close();
  },
  expectedErrors: [
    async ({ context, request, server, errors }, use) => {
      const expected: RegExp[] = [];
      collectErrors(context, errors);
      await use(expected);
      // Each test starts with no networks, and no lab is left to take the next one's processor.
      for (const page of context.pages()) await page.close();
      const { networks } = await (await request.get('/api/v1/networks')).json();
      for (const { id } of networks)
        await expect.soft(await request.delete(`/api/v1/networks/${id}?abandon=true`)).toBeOK();
      errors.push(...server.takeErrors());
      expect(errors.filter((text) => !expected.some((pattern) => pattern.test(text)))).toEqual([]);
    },
    { auto: true },
  ],
  workbench: ({ page }, use) => use(new Workbench(page)),
});

/** Skips the test when something that it needs is missing, except in CI, where that is a failure. */
export function needs(isThere: unknown, reason: string) {
  if (!isThere && process.env.CI === 'true') throw new Error(reason);
  test.skip(!isThere, reason);
}

export { expect };
