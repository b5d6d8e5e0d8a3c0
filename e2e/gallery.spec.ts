import type { Page } from '@playwright/test';
import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

const guideOf = (page: Page) => page.getByRole('complementary', { name: 'About this example' });

/** What the API holds of the network that is open. */
async function read(page: Page, part = '') {
  return (await page.request.get(`/api/v1${new URL(page.url()).pathname}${part}`)).json();
}

test('one click leads from the first screen to a moving chart', async ({ page, workbench }) => {
  const card = page.getByRole('article', { name: 'running example' });
  const lines = page.getByRole('list', { name: 'What to watch for' }).getByRole('listitem');
  await page.goto('/');
  await expect(page.getByText('No networks yet')).toBeVisible();
  await expect(card).toBeVisible();
  await expectAccessible(page);
  const promised = await card.locator(lines).allTextContents();

  await test.step('a click anywhere on the card runs it', async () => {
    await card.click();
    await workbench.expectRate('x', 'Delivered').toBe(200);
    await expect(workbench.chart('x')).toContainText('Simulated');
    const picture = () =>
      workbench
        .chart('x')
        .locator('canvas')
        .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    const first = await picture();
    await expect.poll(picture, { intervals: [100] }).not.toBe(first);
    await expect(guideOf(page).locator(lines)).toHaveText(promised);
  });

  await test.step('a reload starts nothing again, and the guide stays dismissed', async () => {
    await expect(page).not.toHaveURL(/launch/);
    await guideOf(page).getByRole('button', { name: 'Hide' }).click();
    await page.reload();
    await workbench.expectRate('x', 'Delivered').toBe(200);
    await expect(guideOf(page)).toBeHidden();
    expect((await read(page)).traffic).toHaveLength(3);
    expect((await read(page, '/deployments')).deployments).toHaveLength(1);
  });
});

test('one click sets tenants negotiating', async ({ page, workbench }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Run Tenants under MMFS' }).click();
  await workbench.expectRate('Use by each', 'mail').toBe(16);
  await workbench.expectRate('Use by each', 'video').toBe(49);
  await workbench.expectRate('Use by each', 'backup').toBe(35);
});

test('an example opens without starting, and a launch that failed goes on', async ({
  page,
  expectedErrors,
}) => {
  await page.goto('/');
  const card = page.getByRole('article', { name: 'AIMD' });
  await card.getByRole('button', { name: 'Open only' }).click();
  const run = guideOf(page).getByRole('button', { name: 'Run the example' });
  await expect(run).toBeVisible();
  expect(await read(page)).toMatchObject({ deployment: null, traffic: [] });

  expectedErrors.push(/ERR_FAILED.*traffic/);
  await page.route('**/traffic', (route) =>
    route.request().postDataJSON().src === 'h3' ? route.abort() : route.continue(),
  );
  await run.click();
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    'The traffic did not start. The server did not answer.',
  );
  await expectAccessible(page);

  await page.unrouteAll();
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page).toHaveURL(/\?view=tenants$/);
  expect((await read(page)).traffic).toMatchObject([{ src: 'h1' }, { src: 'h3' }]);
  expect((await read(page, '/deployments')).deployments).toHaveLength(1);
  expect((await read(page, '/delegations')).delegations).toHaveLength(2);
});

test('many networks are paged and searched, and a viewer starts none', async ({
  page,
  request,
  server,
  browseAs,
}) => {
  const topology = { version: 1, nodes: [], links: [] };
  for (let count = 1; count <= 7; count++)
    await request.post('/api/v1/networks', { data: { name: `<i>Site ${count}`, topology } });
  const { id } = await (
    await request.post('/api/v1/networks', { data: { exampleId: 'ring' } })
  ).json();

  const links = page.getByRole('region', { name: 'Your networks' }).getByRole('link');
  await page.goto('/');
  await expect(links).toHaveCount(6);
  await expect(page.getByRole('article').first()).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('searchbox', { name: 'Find a network' }).fill('site 1');
  await expect(links).toHaveText([/^<i>Site 1/]);

  const theirs = await browseAs(await server.addUser('viewer'));
  await theirs.goto('/');
  await expect(theirs.getByRole('main').getByRole('link')).toHaveCount(8);
  await expect(theirs.getByRole('main').getByRole('button')).toHaveCount(0);
  await expectAccessible(theirs);
  await theirs.goto(`/networks/${id}?launch=1`);
  await expect(theirs).toHaveURL(`/networks/${id}`);
  await expect(guideOf(theirs).getByRole('button')).toHaveAccessibleName(/^Hide/);
  expect(await read(theirs)).toMatchObject({ compilation: null, deployment: null });
});
