import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import type { Network } from '@/lib/api/types';
import { type BrowserBench, withBrowser } from './browser';
import { formatMs, median, type Table } from './measure';

const SAMPLES = 30;
const EXAMPLES = { paper: 'The running example', stanford: 'The Stanford campus' };
/** The page keeps ten minutes of samples, so the second ten show it with its history full. */
const MINUTES = [1, 5, 10, 15, 20];

/** Starts an example as its card does, and waits for its first rates. */
async function runExample({ server, newPage }: BrowserBench, exampleId: string): Promise<Page> {
  const { id } = await server.call<Network>('POST', 'networks', { exampleId });
  const page = await newPage();
  await page.goto(`/networks/${id}?launch=1`);
  await page.locator('figure[data-until]').first().waitFor({ timeout: 120_000 });
  return page;
}

/** For each sample, when its counters were read and when the frame that charts it had been painted. */
function watchChart(page: Page): Promise<{ readAt: number; shownAt: number }[]> {
  return page.evaluate(async (count) => {
    const charted = (): number =>
      Number(document.querySelector<HTMLElement>('figure[data-until]')!.dataset.until);
    const seen = [];
    let last = charted();
    while (seen.length < count) {
      await new Promise(requestAnimationFrame);
      if (charted() === last) continue;
      last = charted();
      // The canvas follows the figures by an effect, which may fall in the next frame.
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      seen.push({ readAt: last, shownAt: Date.now() });
    }
    return seen;
  }, SAMPLES + 1);
}

export function benchLive(): Promise<Table> {
  return withBrowser(async (bench) => {
    const rows: string[][] = [];
    for (const [id, title] of Object.entries(EXAMPLES)) {
      const page = await runExample(bench, id);
      const seen = await watchChart(page);
      const since = (back: number): number[] =>
        seen.slice(1).map(({ shownAt }, index) => shownAt - seen[index + 1 - back].readAt);
      const [fromReading, fromChange] = [since(0), since(1)];
      const figures = [median(fromReading), Math.max(...fromReading), Math.max(...fromChange)];
      rows.push([title, ...figures.map(formatMs)]);
      await bench.server.call('DELETE', new URL(page.url()).pathname.slice(1));
      await page.close();
    }
    const header = ['Example', 'From a reading: median', 'Slowest', 'From a change: slowest'];
    return { header, rows };
  });
}

export function benchLiveMemory(): Promise<Table> {
  return withBrowser(async (bench) => {
    const page = await runExample(bench, 'paper');
    const session = await page.context().newCDPSession(page);
    const started = Date.now();
    const rows: string[][] = [];
    for (const minutes of MINUTES) {
      await sleep(started + 60_000 * minutes - Date.now());
      const chartedAt = await page.locator('figure').first().getAttribute('data-until');
      if (Date.now() - Number(chartedAt) > 10_000) throw new Error('the charts have stopped');
      await session.send('HeapProfiler.collectGarbage');
      const { usedSize } = await session.send('Runtime.getHeapUsage');
      const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
      rows.push(
        [minutes, `${(usedSize / 1e6).toFixed(1)} MB`, nodes, jsEventListeners].map(String),
      );
    }
    return { header: ['Minutes', 'JavaScript heap', 'DOM nodes', 'Listeners'], rows };
  });
}
