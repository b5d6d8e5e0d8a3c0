import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import Papa from 'papaparse';
import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

const [FORMULA, HTML] = ['=SUM(1,1)', '<img src=x>'];
const SHORT_WAY = `${FORMULA} – ${HTML}`;
const HOSTS = Array.from({ length: 12 }, (_, index) => `h${index + 1}`);
const link = (a: string, b: string, mbps: number) => ({ a, b, capacityBps: mbps * 1e6 });

/** The way round is too narrow for the guarantee. */
const TOPOLOGY = {
  version: 1,
  nodes: [
    ...HOSTS.map((name) => ({ name, kind: 'host' })),
    { name: FORMULA, kind: 'switch' },
    { name: HTML, kind: 'switch' },
    { name: 'detour', kind: 'switch' },
    { name: 'monitor', kind: 'middlebox', functions: ['log'] },
  ],
  links: [
    ...HOSTS.map((host) => link(host, host === 'h12' ? HTML : FORMULA, 100)),
    link('monitor', FORMULA, 100),
    link(FORMULA, HTML, 20),
    link(FORMULA, 'detour', 10),
    link('detour', HTML, 10),
  ],
};

const POLICY = `[ web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.12 and tcp.dst = 80 -> .* ;
  flood : ip.src = 10.0.0.2 and ip.dst = 10.0.0.12 and udp.dst = 9000 -> .* log .* ;
  rest : true -> .* ],
min(web, 16Mbps) and max(flood, 30Mbps)`;

async function exportCsv(page: Page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'CSV', exact: true }).click(),
  ]);
  const text = await readFile(await download.path(), 'utf8');
  const { data, errors } = Papa.parse(text, { header: true, skipEmptyLines: true });
  expect(errors).toEqual([]);
  return { name: download.suggestedFilename(), rows: data as Record<string, string>[] };
}

/** Gathers the texts that are painted on canvases, where no locator reaches. */
function recordPaintedTexts() {
  const painted = (window.painted = new Set());
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    painted.add(`${this.canvas.closest('figure')?.ariaLabel}: ${text}`);
    fillText.call(this, text, ...place);
  };
}

test('live charts follow traffic, a failure and a lost connection, and export what they show', async ({
  page,
  context,
  request,
  workbench,
  expectedErrors,
}) => {
  const data = { name: `${FORMULA} ${HTML}`, topology: TOPOLOGY, policy: POLICY };
  const { id } = await (await request.post('/api/v1/networks', { data })).json();
  const storedTimes = async (): Promise<number[]> =>
    (await (await request.get(`/api/v1/networks/${id}/samples`)).json()).samples.map(
      ({ at }) => at,
    );
  const [web, flood, shortWay] = ['web', 'flood', SHORT_WAY].map((name) => workbench.chart(name));
  const captions = page.getByRole('figure').locator('figcaption');
  const cursorTimes = async () =>
    (await captions.allInnerTexts()).map((text) => /\bat ([\d:]+)/.exec(text)?.[1]);
  await page.addInitScript(recordPaintedTexts);
  await page.goto(`/networks/${id}`);

  await test.step('traffic is started, and charted against its guarantee and its cap', async () => {
    await expect(workbench.compilation).toContainText('Optimal');
    await page.getByRole('button', { name: 'Run it on the simulator' }).click();
    const form = page.getByRole('form', { name: 'New flow' });
    await form.getByLabel('Rate').fill('40');
    await form.getByRole('button', { name: 'Start' }).click();
    await expect(form.getByRole('alert')).toContainText('Give a rate with its unit');
    await workbench.startFlow({ src: 'h1', dst: 'h12', protocol: 'TCP', port: 80 });
    await workbench.startFlow({ src: 'h2', dst: 'h12', protocol: 'UDP', port: 9000, mbps: 40 });
    await workbench.expectRate('flood', 'Sent').toBeGreaterThan(25);
    await workbench.expectRate('web', 'Delivered').toBeGreaterThanOrEqual(16);
    expect(await page.evaluate(() => [...window.painted])).toEqual(
      expect.arrayContaining(['web: guarantee 16 Mbps', 'flood: cap 30 Mbps']),
    );
    await expect(web.getByRole('img', { name: /Revision 1 went live/ })).toBeAttached();
  });

  await test.step('a click on a chart selects it, and a selection marks its chart', async () => {
    await flood.getByRole('slider').click();
    await expect(page).toHaveURL(/statement=flood/);
    await expect(flood.getByRole('button', { pressed: true })).toBeVisible();
    await page.getByRole('table', { name: 'Statements' }).getByText('web').click();
    await expect(page.getByRole('figure').getByRole('button', { pressed: true })).toHaveText('web');
  });

  await test.step('the charts share a cursor, by the mouse and by the keyboard', async () => {
    await web.getByRole('slider').hover();
    await expect(flood).toContainText(/at \d\d:/);
    expect(new Set(await cursorTimes()).size).toBe(1);
    await page.mouse.move(0, 0);
    await expect(flood).toContainText('cap 30 Mbps');
    await web.getByRole('slider').press('Home');
    await expect(flood.getByRole('slider')).toHaveAttribute('aria-valuenow', '0');
    await expectAccessible(page);
    await web.getByRole('slider').press('Escape');
    await expect.poll(cursorTimes).toEqual([undefined, undefined, undefined]);
  });

  await test.step('links come in pages, the busy ones first, and can be filtered', async () => {
    await workbench.openTab('Link rates');
    const pager = page.getByRole('navigation', { name: 'Pages of links' });
    await expect(pager).toContainText('of 16');
    await expect(shortWay).toBeVisible();
    await pager.getByRole('button', { name: 'Next links' }).click();
    await expect(workbench.chart(`monitor – ${FORMULA}`)).toBeVisible();
    await page.getByRole('searchbox', { name: 'Filter the charts' }).fill('IMG');
    await expect(page.getByRole('figure')).toHaveCount(3);
    await shortWay.getByRole('slider').click();
    await expect(page.getByRole('button', { name: 'Fail this link' })).toBeVisible();
    await expect(shortWay.getByRole('button', { name: SHORT_WAY, pressed: true })).toBeVisible();
  });

  await test.step('a link is failed from its chart, which marks the moment', async () => {
    await page.getByRole('button', { name: `Fail ${SHORT_WAY}` }).click();
    await expect(shortWay.locator('figcaption')).toContainText('Down');
    await expect(shortWay.getByRole('img', { name: `Down: ${SHORT_WAY}` })).toBeAttached();
    await expectAccessible(page);
    await expect(page.locator('img[src=x]')).toHaveCount(0);
  });

  await test.step('a lost connection is shown, and the export has every second of it', async () => {
    expectedErrors.push(/ERR_INTERNET_DISCONNECTED/);
    const lost = page.getByText('The connection to the server is lost');
    await context.setOffline(true);
    await expect(lost).toBeVisible();
    await expect(shortWay).toContainText('nothing since');
    const heardUntil = Number(await shortWay.getAttribute('data-until'));
    const missed = async () => (await storedTimes()).filter((at) => at > heardUntil).length;
    await expect.poll(missed, { intervals: [100] }).toBeGreaterThanOrEqual(2);
    const stored = await storedTimes();
    await context.setOffline(false);
    await expect(lost).toBeHidden();
    await expect(shortWay).not.toHaveAttribute('data-until', `${heardUntil}`);

    await expect(async () => {
      const { name, rows } = await exportCsv(page);
      expect(name).toBe('SUM-1-1-img-src-x-links-simulated.csv');
      const own = rows.filter((row) => row.A === `'${FORMULA}` && row.B === HTML);
      expect(own.map((row) => Date.parse(row['Time (UTC)']))).toEqual(
        expect.arrayContaining(stored.slice(-20)),
      );
      expect(own[0]).toMatchObject({ Source: 'simulated', 'Capacity now (bit/s)': '20000000' });
      expect(Math.max(...own.map((row) => Number(row['A to B (bit/s)'])))).toBeCloseTo(20e6, -5);
    }).toPass({ timeout: 20_000 });
  });

  await test.step('the tables show the alert, the queues and the function', async () => {
    await workbench.openTab('Alerts');
    await expect(page.getByRole('row', { name: /^web .*Open/ })).toBeVisible();
    await expectAccessible(page);
    await workbench.openTab('Classes and queues');
    await page.getByLabel('Classes and queues of').selectOption('Of the whole network');
    await expect(page.getByRole('region', { name: 'Queues', exact: true })).toContainText(
      `${FORMULA} → detour`,
    );
    await expectAccessible(page);
    await workbench.openTab('Functions');
    await expect(page.getByRole('row', { name: /^log monitor/ })).toContainText(/[1-9][\d,]{3}/);
    await expectAccessible(page);
  });

  await test.step('a longer range has an address, and all traffic is stopped at once', async () => {
    await workbench.openTab('Statement rates');
    await expect(web).toContainText('Not met');
    await page.getByRole('button', { name: 'Stop all' }).click();
    const [history] = await Promise.all([
      page.waitForRequest(/samples\?since=/),
      page.getByLabel('Time range').selectOption('Last hour'),
    ]);
    const since = Number(new URL(history.url()).searchParams.get('since'));
    expect((Date.now() - since) / 3600_000).toBeCloseTo(1, 1);
    await expect(page).toHaveURL(/range=1h/);
    await expect(page.getByText('Nothing is being sent')).toBeVisible();
    await workbench.expectRate('flood', 'Sent').toBe(0);
    // At this scale, the deploy and the failure are one mark.
    await expect(web.getByRole('img', { name: /went live.*Down:/ })).toBeAttached();
  });
});
