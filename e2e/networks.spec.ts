import { expect, test } from './support/test';

const file = (name: string, text: string) => ({
  name,
  mimeType: 'text/plain',
  buffer: Buffer.from(text),
});

test('a network is imported, renamed and deleted', async ({ page, workbench, expectedErrors }) => {
  await test.step('a bad file says where it is wrong, and nothing is saved', async () => {
    const dialog = await workbench.chooseFile(file('bad.dot', 'graph {\n  a -- b;\n  b -- ;\n}'));
    await expect(dialog.getByText('This file cannot be imported')).toBeVisible();
    await expect(dialog.getByRole('listitem')).toContainText(/Line 3, column \d+/);
    await expect(dialog.getByRole('button', { name: 'Import' })).toBeDisabled();
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    await page.reload();
    await expect(page.getByText('No networks yet')).toBeVisible();
  });

  await test.step('a dropped file is imported with the default capacity that was given', async () => {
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

  await test.step('it is renamed, as plain text, and deleted', async () => {
    const name = '<b>Ring</b> & "co"';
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
});
