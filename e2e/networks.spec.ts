import { expect, test } from './support/test';

const file = (name: string, text: string) => ({
  name,
  mimeType: 'text/plain',
  buffer: Buffer.from(text),
});

test('a bad file says where it is wrong, and nothing is saved', async ({ page, workbench }) => {
  const dialog = await workbench.chooseFile(file('bad.dot', 'graph {\n  a -- b;\n  b -- ;\n}'));
  await expect(dialog.getByText('This file cannot be imported')).toBeVisible();
  await expect(dialog.getByRole('listitem')).toContainText(/Line 3, column \d+/);
  await expect(dialog.getByRole('button', { name: 'Import' })).toBeDisabled();
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await page.reload();
  await expect(page.getByText('No networks yet')).toBeVisible();
});

test('a dropped file is imported with the default capacity that was given', async ({
  page,
  workbench,
}) => {
  await page.goto('/');
  await expect(page.getByText('No networks yet')).toBeVisible();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['graph { left -- right }'], 'pair.dot'));
    return transfer;
  });
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await page.getByLabel('Capacity of links').fill('30 Mbps');
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('heading', { name: 'pair' })).toBeVisible();
  await workbench.selectLink('left', 'right');
  await expect(page.getByText('30 Mbps each way')).toBeVisible();
});

test('a network is renamed, as plain text, and deleted', async ({
  page,
  workbench,
  expectedErrors,
}) => {
  const name = '<b>Ring</b> & "co"';
  await workbench.openExample('A backbone ring');
  const address = page.url();
  await page.getByRole('link', { name: 'Merlin' }).click();
  await page.getByRole('button', { name: 'Rename' }).click();
  await page.getByRole('textbox', { name: 'Name' }).fill(name);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('link', { name })).toBeVisible();

  await page.getByRole('button', { name: `Delete ${name}` }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect(page.getByText('No networks yet')).toBeVisible();
  expectedErrors.push(/404/);
  await page.goto(address);
  await expect(page.getByText('There is no such network')).toBeVisible();
});

test('a reload keeps everything, and so does a restart', async ({
  page,
  server,
  workbench,
  expectedErrors,
}) => {
  await workbench.openExample('A guarantee under a flood');
  await workbench.editor.press('ControlOrMeta+End');
  await page.keyboard.type('# Kept.');
  await expect(page.getByText('Saved as revision 2')).toBeVisible();
  await workbench.deploy('simulator', 2);
  await page.getByRole('button', { name: 'Start suggested traffic' }).click();
  await expect.poll(() => workbench.rate('flood', 'Sent')).toBeGreaterThan(35);
  await page.getByRole('table', { name: 'Statements' }).getByText('flood').click();
  await page.getByRole('button', { name: 'Switch to the dark theme' }).click();

  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(workbench.editor).toContainText('# Kept.');
  await expect(page.getByText('Path of flood')).toBeVisible();
  await expect(workbench.deployment).toHaveText('Revision 2 is running on the simulator');
  await expect.poll(() => workbench.rate('lecture', 'Delivered')).toBeGreaterThan(18);

  expectedErrors.push(/ERR_CONNECTION|ERR_EMPTY|WebSocket|socket\.io/);
  await server.stop();
  await expect(page.getByText('The connection to the server is lost')).toBeVisible();
  expect(await workbench.rate('lecture', 'Delivered')).toBeNaN();
  await server.start();
  await expect(page.getByText('The connection to the server is lost')).toBeHidden();
  await expect.poll(() => workbench.rate('lecture', 'Delivered')).toBeGreaterThan(18);
});
