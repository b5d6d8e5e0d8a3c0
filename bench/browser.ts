import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import config from '@/playwright.config';
import { Server } from './deploy/server';

export interface BrowserBench {
  server: Server;
  /** A signed-in page with an empty cache. Addresses may be relative to the server's. */
  newPage(): Promise<Page>;
}

/** Runs `work` with the built dashboard on a real server, and Chromium as the tests set it up. */
export async function withBrowser<T>(work: (bench: BrowserBench) => Promise<T>): Promise<T> {
  execFileSync(process.execPath, [join(import.meta.dirname, '../scripts/build-pages.js')], {
    stdio: 'inherit',
  });
  const server = await Server.start();
  try {
    const browser = await chromium.launch(config.use!.launchOptions);
    async function newPage(): Promise<Page> {
      const { url, headers } = server;
      const context = await browser.newContext({ viewport: config.use!.viewport, baseURL: url });
      const [name, value] = headers.cookie.split('=');
      await context.addCookies([{ name, value, url }]);
      return context.newPage();
    }
    try {
      return await work({ server, newPage });
    } finally {
      await browser.close();
    }
  } finally {
    await server.stop();
  }
}
