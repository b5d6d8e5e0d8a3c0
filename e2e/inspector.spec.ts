import { readFile } from 'node:fs/promises';
import type { Locator } from '@playwright/test';
import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

const MARKUP = '<img src=x onerror=alert(1)>';

/** Two senders share a link to a receiver. The first switch is named in HTML. */
const TOPOLOGY = {
  version: 1,
  nodes: [
    ...['h1', 'h2', 'h3'].map((name) => ({ name, kind: 'host' })),
    ...[MARKUP, 's2'].map((name) => ({ name, kind: 'switch' })),
  ],
  links: [
    { a: 'h1', b: MARKUP, capacityBps: 100e6 },
    { a: 'h2', b: MARKUP, capacityBps: 100e6 },
    { a: MARKUP, b: 's2', capacityBps: 20e6 },
    { a: 's2', b: 'h3', capacityBps: 100e6 },
  ],
};

/** Its many ports make a table of rules that is several pages long. */
const PORTS = Array.from({ length: 250 }, (_, index) => `udp.dst = ${1001 + 13 * index}`);
const POLICY = `
[ "<b>web</b>" : ip.src = 10.0.0.1 and ip.dst = 10.0.0.3 and (${PORTS.join(' or ')}) -> .* ;
  rest : true -> .* ],
min("<b>web</b>", 16Mbps)`;

const rowsOf = (table: Locator) => table.locator('tbody tr, tfoot tr');

test('a link and a device show who uses them, and their configs', async ({
  page,
  context,
  request,
  workbench,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const data = { name: 'Shared link', topology: TOPOLOGY, policy: POLICY };
  const { id } = await (await request.post('/api/v1/networks', { data })).json();
  await page.goto(`/networks/${id}`);
  await expect(workbench.compilation).toContainText('Optimal');
  await workbench.deploy('simulator', 1);
  for (const flow of [
    { src: 'h1', dst: 'h3', protocol: 'udp', port: 1001, rateBps: 12e6 },
    { src: 'h2', dst: 'h3', protocol: 'udp', port: 9000, rateBps: 3e6 },
  ])
    await expect(await request.post(`/api/v1/networks/${id}/traffic`, { data: flow })).toBeOK();

  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  const forward = page.getByRole('table', { name: `Users of ${MARKUP} → s2` });
  const dialog = page.getByRole('dialog', { name: `Configs of ${MARKUP} and s2` });

  await test.step('each direction lists its statements and classes, reserved and measured', async () => {
    await workbench.selectLink(MARKUP, 's2');
    await forward.getByRole('button', { name: 'Classes of <b>web</b>' }).click();
    await expect(rowsOf(forward)).toHaveText([
      /^<b>web<\/b>16 Mbps12(\.\d)? Mbps$/,
      /^h1 → h316 Mbps12(\.\d)? Mbps$/,
      /^rest×2/,
      /^Best effort–3(\.\d+)? Mbps$/,
    ]);
    const back = page.getByRole('region', { name: `s2 → ${MARKUP}` });
    await expect(back.getByRole('link')).toHaveText(['rest']);
    await expect(back).toContainText('Simulated');
    await expectAccessible(page);
  });

  await test.step('a long config is paged and filtered, and is copied and saved whole', async () => {
    await expect(page.getByRole('list', { name: 'Configs of s2' })).toContainText('Queues');
    await page
      .getByRole('list', { name: `Configs of ${MARKUP}` })
      .getByText('OpenFlow rules')
      .click();
    await page.reload();
    const lines = dialog.getByRole('region').getByRole('code');
    await expect(lines).toHaveCount(200);

    const saving = page.waitForEvent('download');
    await dialog.getByRole('link', { name: 'Download' }).click();
    const saved = await saving;
    expect(saved.suggestedFilename()).toBe('_img_src_x_onerror_alert_1__~3.flows');
    const text = await readFile(await saved.path(), 'utf8');
    await dialog.getByRole('button', { name: 'Next lines' }).click();
    await expect(lines.first()).toHaveText(text.split('\n')[200]);

    await dialog.getByLabel('Filter the lines').fill('SET_QUEUE');
    await expect(lines).toHaveText(text.split('\n').filter((line) => line.includes('set_queue')));
    await dialog.getByRole('button', { name: 'Copy' }).click();
    await expect(dialog.getByRole('button', { name: 'Copied' })).toBeVisible();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(text);
    await expectAccessible(page);

    await dialog.getByRole('list', { name: 'Configs of s2' }).getByText('Queues').click();
    await expect(dialog).toContainText('sh s2.queues.sh BRIDGE');
    await expect(dialog.locator('img, b')).toHaveCount(0);
    await page.keyboard.press('Escape');
    await expect(page).not.toHaveURL(/config=/);
  });

  await test.step('a class leads to its path, and a host on it to what it sends', async () => {
    await forward.getByRole('button', { name: 'Classes of rest' }).click();
    await expect(inspector.locator('img, b')).toHaveCount(0);
    await forward.getByRole('link', { name: 'h2 → h3' }).click();
    await expect(workbench.path).toHaveText(['h2', MARKUP, 's2', 'h3']);
    await page.getByRole('table', { name: 'Statements' }).getByText('<b>web</b>').click();
    await workbench.path.getByText('h1').click();
    const sends = page.getByRole('table', { name: 'What h1 sends' });
    await expect(rowsOf(sends).first()).toHaveText(/^<b>web<\/b>16 Mbps12(\.\d)? Mbps$/);
    await expect(page.getByRole('region', { name: 'Receives' }).getByRole('link')).toHaveText([
      'rest',
    ]);
  });
});

test('the objectives are compared side by side, and nothing changes until one is used', async ({
  page,
  request,
  workbench,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await workbench.openExample('Three objectives');
  const api = `/api/v1${new URL(page.url()).pathname}`;
  const current = async () => (await (await request.get(api)).json()).compilation.id;
  const before = await current();
  const dialog = page.getByRole('dialog', { name: 'Compare the objectives' });
  const row = (name: string) =>
    dialog
      .getByRole('row')
      .filter({ has: page.getByRole('rowheader', { name, exact: true }) })
      .getByRole('cell');

  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await expect(row('Hops')).toHaveText(['4 Best', '6', '5']);
  await expect(row('Peak ratio')).toHaveText(['100 %', '25 % Best', '50 %']);
  await expect(row('Peak reservation')).toHaveText(['800 Mbps', '800 Mbps', '400 Mbps Best']);
  await expect(row('Links used')).toHaveText(['2 Best', '3', '5']);
  await expect(row('Path')).toContainText(['h1 → thin → h2', 'h1 → wide1 → wide2 → h2', 'h1 →']);
  await expect(dialog.getByRole('img', { name: /^Map/ })).toHaveCount(3);
  await expect(dialog.getByRole('row').last().getByRole('cell').last()).toContainText('In use');
  await expectAccessible(page);
  expect(await current()).toBe(before);

  await page.reload();
  await dialog.getByRole('button', { name: 'Use this one' }).nth(1).click();
  await expect(dialog).toBeHidden();
  await expect(workbench.compilation).toContainText('at most 25 % of a link');
  await expect(workbench.path).toHaveText(['h1', 'wide1', 'wide2', 'h2']);

  await test.step('with no guarantee there is nothing to compare', async () => {
    await workbench.write('[ all : true -> .* ]', 2);
    await page.getByRole('button', { name: 'Compare', exact: true }).click();
    await expect(dialog).toContainText('this policy has none');
  });
});
