import { readFile } from 'node:fs/promises';
import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

const file = (name: string, text: string) => ({
  name,
  mimeType: 'text/plain',
  buffer: Buffer.from(text),
});

test('a network comes from another server, and is exported again', async ({
  page,
  expectedErrors,
}) => {
  const text = await readFile('cli/remote/testing/format-1.merlin.json', 'utf8');
  const dialog = page.getByRole('dialog');
  await page.goto('/');
  await expect(page.getByText('No networks yet')).toBeVisible();

  expectedErrors.push(/400/);
  const newer = file('newer.json', JSON.stringify({ ...JSON.parse(text), version: 2 }));
  await page.getByLabel('Import a network').setInputFiles(newer);
  await dialog.getByRole('button', { name: 'Import' }).click();
  await expect(dialog.getByRole('alert')).toContainText('needs a newer version');
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await page.getByLabel('Topology file').setInputFiles(file('campus.merlin.json', text));
  await expect(dialog.getByLabel('Name')).toHaveValue('Café campus');
  await dialog.getByLabel('Name').fill('Copy');
  await dialog.getByRole('button', { name: 'Import' }).click();
  await expect(dialog.getByRole('listitem')).toContainText('red (alice@example.org)');
  await dialog.getByRole('button', { name: 'Open the network' }).click();

  await page.getByRole('button', { name: 'Export' }).click();
  const saving = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'with its history' }).click();
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe('Copy.merlin.json');
  const { name, policies } = JSON.parse(await readFile(await saved.path(), 'utf8'));
  expect({ name, policies }).toEqual({ name: 'Copy', policies: JSON.parse(text).policies });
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
    await expectAccessible(page);
    const compiles = [];
    page.on('request', (sent) => sent.url().endsWith('/compilations') && compiles.push(sent));
    await page.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(page.getByRole('heading', { name: 'pair' })).toBeVisible();
    await workbench.selectLink('left', 'right');
    await expect(page.getByText('30 Mbps each way')).toBeVisible();
    expect(compiles, 'the workbench opens once').toHaveLength(1);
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

test('a network is generated, exported, given a matrix and replaced by a paste', async ({
  page,
  workbench,
}) => {
  const dialog = page.getByRole('dialog');
  const choose = async (menu: string, item: string) => {
    await page.getByRole('button', { name: menu, exact: true }).click();
    await page.getByRole('menuitem', { name: item }).click();
  };
  const exported = async (format: string) => {
    const [file] = await Promise.all([page.waitForEvent('download'), choose('Export', format)]);
    return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
  };

  await test.step('a generator refuses a bad number, and makes a ring', async () => {
    await page.goto('/');
    await expect(page.getByText('No networks yet')).toBeVisible();
    await page.getByRole('button', { name: 'Generate' }).click();
    await dialog.getByRole('radio', { name: 'Ring' }).check();
    await dialog.getByLabel('Switches (').fill('2');
    await expect(dialog.getByRole('alert')).toContainText('from 3 to');
    await expectAccessible(page);
    await dialog.getByLabel('Switches (').fill('3');
    await dialog.getByRole('button', { name: 'Create' }).click();
    await expect(page.getByRole('heading', { name: 'Ring' })).toBeVisible();
  });

  const dot = await test.step('it is exported as text and as pictures', async () => {
    expect(`${(await exported('SVG')).bytes}`).toMatch(/<text [^>]*>s3<\/text>/);
    expect((await exported('PNG')).bytes.toString('latin1', 1, 4)).toBe('PNG');
    const { name, bytes } = await exported('DOT');
    expect(name).toBe('Ring.dot');
    return `${bytes}`;
  });

  await test.step('a matrix adds scaled guarantees to the policy, and can be undone', async () => {
    await choose('Import', 'Traffic matrix');
    await dialog.getByLabel('Pasted text').fill('source,target,demand\nh1,h2,40 Mbps');
    await dialog.getByLabel('Scale').fill('0,5');
    await expectAccessible(page);
    await dialog.getByRole('button', { name: 'Use this policy' }).click();
    await expect(workbench.editor).toContainText(/Uncomment.*20Mbps.*Everything else/);
    await expect(page.getByText('Saved as revision 2')).toBeVisible();
    await expect(workbench.compilation).toContainText('Optimal');
    await workbench.editor.press('ControlOrMeta+z');
    await expect(workbench.editor).not.toContainText('20Mbps');
  });

  await test.step('the topology is replaced, once the preview has said what is lost', async () => {
    await choose('Import', 'Replace the topology');
    await dialog.getByLabel('Pasted text').fill('graph { h1 -- s1 -- h2 }');
    await expect(dialog.getByRole('list', { name: 'What changes' })).toContainText('s2, s3 and h3');
    await expect(dialog.getByText('no capacity were given 1 Gbps')).toBeVisible();
    await dialog.getByRole('button', { name: 'Replace' }).click();
    await expect(dialog).toBeHidden();
    await expect(page.getByRole('img', { name: 'Map: 1 switch · 2 hosts' })).toBeVisible();
  });

  await test.step('the export, pasted on the home page, is the ring again', async () => {
    await page.context().grantPermissions(['clipboard-write']);
    await page.evaluate((text) => navigator.clipboard.writeText(text), dot);
    await page.getByRole('link', { name: 'Merlin' }).click();
    await expect(page.getByRole('link', { name: 'Ring' })).toBeVisible();
    await page.keyboard.press('ControlOrMeta+v');
    await expect(dialog.getByText('3 switches · 3 hosts · 6 links')).toBeVisible();
    await expect(dialog.getByText('Nothing had to be assumed')).toBeVisible();
  });
});
