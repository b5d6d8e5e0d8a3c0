import { test as base, expect } from '@playwright/test';
import { Server } from './server';
import { Workbench } from './workbench';

interface TestFixtures {
  workbench: Workbench;
  /** Console errors that the test provokes on purpose. Any other fails it. */
  expectedErrors: RegExp[];
}

export const test = base.extend<TestFixtures, { server: Server }>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
    async ({}, use) => {
      const server = await Server.create();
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
  expectedErrors: [
    async ({ context, request }, use) => {
      const errors: string[] = [];
      const expected: RegExp[] = [];
      context.on('weberror', (failure) => errors.push(String(failure.error().stack)));
      context.on('console', (message) => {
        if (message.type() === 'error') errors.push(`${message.text()} ${message.location().url}`);
      });
      await use(expected);
      // Each test starts with no networks, and no lab is left to take the next one's processor.
      for (const page of context.pages()) await page.close();
      const { networks } = await (await request.get('/api/v1/networks')).json();
      for (const { id } of networks) await request.delete(`/api/v1/networks/${id}`);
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
