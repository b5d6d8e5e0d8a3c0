import { expect, test } from './support/test';

test('a reload keeps everything, and so does a restart', async ({
  page,
  server,
  workbench,
  expectedErrors,
}) => {
  await workbench.openExample('A guarantee under a flood');
  await workbench.editor.press('ControlOrMeta+End');
  await page.keyboard.insertText('# Kept.');
  await expect(page.getByText('Saved as revision 2')).toBeVisible();
  await workbench.deploy('simulator', 2);
  await page.getByRole('button', { name: 'Start suggested traffic' }).click();
  await workbench.expectRate('flood', 'Sent').toBeGreaterThan(35);
  await page.getByRole('table', { name: 'Statements' }).getByText('flood').click();
  await page.getByRole('button', { name: 'Switch to the dark theme' }).click();

  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(workbench.editor).toContainText('# Kept.');
  await expect(page.getByText('Path of flood')).toBeVisible();
  await expect(workbench.deployment).toHaveText('Revision 2 is running on the simulator');
  await workbench.expectRate('lecture', 'Delivered').toBeGreaterThan(18);

  expectedErrors.push(/ERR_CONNECTION|ERR_EMPTY|WebSocket|socket\.io/);
  await server.stop();
  await expect(page.getByText('The connection to the server is lost')).toBeVisible();
  expect(await workbench.rate('lecture', 'Delivered')).toBeNaN();
  await server.start();
  await expect(page.getByText('The connection to the server is lost')).toBeHidden();
  await workbench.expectRate('lecture', 'Delivered').toBeGreaterThan(18);
});
