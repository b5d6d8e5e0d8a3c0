import type { Locator, Page } from '@playwright/test';
import type { Network } from '@/lib/api/types';
import { withBrowser } from './browser';
import { formatMs, timed, type Table } from './measure';
import { fatTreeWorkload, PAPER_ROWS } from './workloads';

const PATIENCE_MS = 300_000;
const MAP_DRAWN = '[role=img][aria-label^="Map:"][aria-busy=false]';
/** Chromium reports no task that is shorter. */
const LONG_TASK_MS = 50;

interface Watched {
  /** The longest task of the main thread since the last call, or 0. */
  takeLongestTask(): number;
}

function watchLongTasks(): void {
  let tasks: PerformanceEntry[] = [];
  const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
  observer.observe({ type: 'longtask' });
  (window as unknown as Watched).takeLongestTask = () => {
    const durations = [...tasks, ...observer.takeRecords()].map(({ duration }) => duration);
    tasks = [];
    return Math.max(0, ...durations);
  };
}

/** Times some work to the frame that shows its result, and gives a row of the table. */
async function measure(page: Page, title: string, work: () => Promise<unknown>): Promise<string[]> {
  const { ms, result: longestMs } = await timed(async () => {
    await work();
    return page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      return (window as unknown as Watched).takeLongestTask();
    });
  });
  return [title, formatMs(ms), longestMs > 0 ? formatMs(longestMs) : `< ${LONG_TASK_MS} ms`];
}

/** Turns to the second page of a list, whose first has `size` items. */
async function turnPage(place: Locator, of: string, size: number): Promise<void> {
  const pager = place.locator(`nav[aria-label="Pages of ${of}"]`).first();
  await pager.locator(`[aria-label="Next ${of}"]`).click();
  await pager.getByText(new RegExp(`^${size + 1}–`)).waitFor();
}

/** What a user does, in order. Each step ends when its result is on the page. */
function steps(page: Page, id: string, statement: string): [string, () => Promise<unknown>][] {
  // Plain selectors, since Playwright works out roles on the thread that is being watched.
  const labelled = (label: string): Locator => page.locator(`[aria-label="${label}"]`);
  const [inspector, dialog] = [labelled('Inspector'), page.locator('[role=dialog]')];
  const users = inspector.locator('table').first();
  const find = async (box: string, list: string, name: string): Promise<void> => {
    await labelled(box).fill(name);
    await inspector.locator(`[aria-label=${list}]`).getByText(name, { exact: true }).click();
  };
  const open = async (): Promise<void> => {
    await page.goto(`/networks/${id}`);
    await page.locator(MAP_DRAWN).waitFor();
  };
  const pathShown = (): Promise<void> => inspector.locator('[aria-label=Path]').waitFor();

  return Object.entries({
    'Open the network, to its map': open,
    'Compile, to the first path': pathShown,
    'Open it again, compiled': () => open().then(pathShown),
    'Page the statements': () => turnPage(inspector, 'statements', 6),
    async 'Find and select a guarantee'() {
      await find('Find a statement', 'Statements', statement);
      await inspector.getByText(`Path of ${statement}`).waitFor();
    },
    async 'Select all other pairs'() {
      await find('Find a statement', 'Statements', 'rest');
      await inspector.getByText('Path of rest').waitFor();
    },
    async 'Page the nodes'() {
      await inspector.locator('[role=tab]', { hasText: 'Topology' }).click();
      await turnPage(inspector, 'nodes', 50);
    },
    async 'Select a switch, to its users and configs'() {
      await find('Find a node', 'Nodes', 'edge0');
      await users.waitFor();
      await labelled('Configs of edge0').waitFor();
    },
    'Page its users': () => turnPage(inspector, 'statements', 6),
    async 'Open its OpenFlow rules'() {
      await labelled('Configs of edge0').getByText('OpenFlow rules').click();
      await labelled('edge0.flows').waitFor();
    },
    'Page the rules': () => turnPage(dialog, 'lines', 200),
    async 'Select a link, to its users and configs'() {
      await page.keyboard.press('Escape');
      await labelled('Links').locator('button').first().click();
      await inspector.locator('table[aria-label^="Users of"]').first().waitFor();
      await labelled('Configs of edge0').waitFor();
    },
    async 'Compare the objectives, to three maps'() {
      await labelled('Map').locator('button', { hasText: 'Compare' }).click();
      await dialog.locator(MAP_DRAWN).nth(2).waitFor();
    },
  });
}

/** The last row of the paper's table, with 5 % of its classes guaranteed, each by a statement. */
export function benchWorkbench(): Promise<Table> {
  const [k, hosts] = PAPER_ROWS[PAPER_ROWS.length - 1];
  const { topology, policy, guarantees } = fatTreeWorkload(k, hosts, 'loose', false);
  return withBrowser(async ({ server, newPage }) => {
    const body = { name: 'Fat tree', topology, policy };
    const { id } = await server.call<Network>('POST', 'networks', body);
    const page = await newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.addInitScript(watchLongTasks);
    const rows: string[][] = [];
    for (const [title, work] of steps(page, id, `g${guarantees.length - 1}`))
      rows.push(await measure(page, title, work));
    return { header: ['Step', 'Time', 'Longest task'], rows };
  });
}
