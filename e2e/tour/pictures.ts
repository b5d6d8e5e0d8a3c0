// `npm run tour`: takes the pictures of README.md and docs/tour.md, on a real server.
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { ROOT } from '../support/server';
import { expect, test } from '../support/test';

/** The charts show a minute, and this leaves the deploy's mark in it. */
const CHARTED_MS = 55_000;

async function takePicture(page: Page, name: string) {
  await page.mouse.move(0, 0);
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
  await page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`), animations: 'disabled' });
}

async function runExample(page: Page, title: string) {
  await page.goto('/');
  await page.getByRole('button', { name: `Run ${title}` }).click();
  await expect(page.locator('figure[data-until]').first()).toBeVisible();
  await page.waitForTimeout(CHARTED_MS);
}

async function growLowerPanel(page: Page, steps: number) {
  const edge = page.getByRole('separator');
  for (let step = 0; step < steps; step++) await edge.press('ArrowUp');
  await edge.blur();
}

test('the gallery', async ({ page }) => {
  await page.goto('/');
  await expect(page.getByRole('article').first()).toBeVisible();
  await takePicture(page, 'gallery');
});

test("the paper's running example", async ({ page, workbench }) => {
  await runExample(page, 'The paper’s running example');
  await page.getByRole('button', { name: 'Hide' }).click();
  await workbench.editor.getByText('nat', { exact: true }).click();
  await takePicture(page, 'workbench');

  await workbench.openTab('Product graph');
  await growLowerPanel(page, 4);
  await expect(page.getByRole('heading', { name: 'z from h1 to h2' })).toBeVisible();
  await takePicture(page, 'product-graph');

  await workbench.openTab('Trace');
  await page.getByRole('list', { name: 'Hops' }).getByRole('button').nth(2).click();
  await takePicture(page, 'trace');
});

test('the objectives', async ({ page, workbench }) => {
  await workbench.openExample('Three objectives');
  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await expect(page.getByRole('dialog').getByRole('img', { name: /^Map/ })).toHaveCount(3);
  await takePicture(page, 'compare');
});

test('an update', async ({ page, workbench }) => {
  await workbench.openExample('A wide-area backbone');
  await workbench.deploy('simulator', 1);
  const { text } = await (
    await page.request.get(`/api/v1${new URL(page.url()).pathname}/policy`)
  ).json();
  await workbench.write(text.replace('2811 -> .*', '2811 -> .* Houston .*'), 2);
  await workbench.deployButton.click();
  await expect(workbench.preview).toContainText('Houston');
  await expect(workbench.preview.getByRole('table', { name: 'Changes by device' })).toBeVisible();
  await takePicture(page, 'deploy');
});

test('a drawing', async ({ page, workbench }) => {
  await workbench.openExample('A fat tree');
  await workbench.openView('Draw');
  await expect(page.getByRole('button', { name: 'Undo' })).toBeVisible();
  await takePicture(page, 'draw');
});

test.describe('in the dark', () => {
  test.use({ colorScheme: 'dark' });

  test('tenants', async ({ page }) => {
    await runExample(page, 'Tenants under AIMD');
    await takePicture(page, 'tenants');
  });
});
