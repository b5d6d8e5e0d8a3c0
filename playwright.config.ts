import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { defineConfig } from '@playwright/test';

/** Without one, Playwright uses the browser that `npx playwright install chromium` fetched. */
function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  // The shell comes first: with no windows to draw, it takes a quarter less of the processor.
  const onPath = ['chromium-headless-shell', 'chromium', 'chromium-browser'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.MERLIN_CHROMIUM || onPath.find((path) => existsSync(path));
}

export default defineConfig({
  testDir: 'e2e',
  // `npm test` has built everything already.
  globalSetup: process.env.TEST_RUN_FOLDER ? undefined : './e2e/support/build.ts',
  // A story measures real traffic in the lab, so nothing runs beside it.
  workers: 1,
  projects: [
    { name: 'stories', testMatch: 'story.spec.ts' },
    { name: 'dashboard', testIgnore: 'story.spec.ts' },
  ],
  forbidOnly: process.env.CI === 'true',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 20_000,
    // With no graphics card, a spinner takes a sixth of a core for as long as it turns.
    contextOptions: { reducedMotion: 'reduce' },
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: findChromium(),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--no-first-run',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
    },
  },
});
