import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

const MARKUP = '<img src=x onerror=alert(1)>';
const FIRST = `[ "${MARKUP}" : udp.dst = 9 -> .* ;\n  rest : true -> .* ]\n`;
const TOPOLOGY = {
  nodes: [
    { name: 'h1', kind: 'host' },
    { name: MARKUP, kind: 'host' },
    { name: 'core', kind: 'switch' },
    { name: 'box', kind: 'middlebox', functions: ['log'] },
  ],
  links: ['h1', MARKUP, 'box'].map((a) => ({ a, b: 'core' })),
};

test('the editor completes, mends, formats, explains and restores a policy', async ({
  page,
  request,
  server,
  workbench,
}) => {
  const data = { name: 'Markup', topology: TOPOLOGY, policy: FIRST };
  const { id } = await (await request.post('/api/v1/networks', { data })).json();
  const saved = async () => (await request.get(`/api/v1/networks/${id}/policy`)).json();
  const expectSaved = (text: string) => expect.poll(async () => (await saved()).text).toBe(text);
  const { editor } = workbench;
  const { keyboard } = page;
  const choices = page.getByRole('listbox', { name: 'Completions' }).getByRole('option');
  const fixes = page.getByRole('group', { name: 'Quick fixes' }).getByRole('button');
  const injected = page.locator('img[src=x]');
  await page.goto(`/networks/${id}`);
  await workbench.deploy('simulator', 1);

  async function accept(typed: string, first: string) {
    await keyboard.type(typed);
    await expect(choices.first()).toContainText(first);
    await choices.first().click();
  }

  await test.step('completion knows where it is', async () => {
    await workbench.type('# Kept.\n[web:');
    await accept('tcp.d', 'tcp.dst');
    await accept('=https', '443');
    await accept('->.* lo', 'function on box');
    await keyboard.type(' .* img');
    await expect(choices).toHaveText([`"${MARKUP}"host`]);
    await expect(injected).toHaveCount(0);
    await expectAccessible(page);
    for (const key of ['Backspace', 'Backspace', 'Backspace', 'Escape']) await keyboard.press(key);
    await accept(';rest:true->.*]min(w', 'web');
    await keyboard.type(',20M');
    await expect(choices.first()).toHaveText('Mbps');
    // A list ignores keys for its first moment, lest it catch one that was meant for the text.
    await page.waitForTimeout(150);
    await keyboard.press('Tab');
    await expect(editor).toContainText('20Mbps');
  });

  await test.step('problems are mended by keyboard and by mouse', async () => {
    await expect(fixes).toHaveText(['Add )']);
    await keyboard.press('ControlOrMeta+.');
    await keyboard.press('Enter');
    await expect(editor).toBeFocused();
    await keyboard.insertText(' max(rets,1Gbps)');
    await page.locator('.cm-lintRange-error', { hasText: 'rets' }).hover();
    await page.getByRole('button', { name: 'Action: Change to rest' }).click();
    await expect(page.locator('.cm-lintRange-error')).toHaveCount(0);
  });

  const formatted = (name: string) =>
    `# Kept.\n[ ${name}  : tcp.dst = 443 -> .* log .* ;\n  rest : true -> .* ],\nmin(${name}, 20Mbps)\nmax(rest, 1Gbps)\n`;

  await test.step('format, then find and replace', async () => {
    await keyboard.press('ControlOrMeta+Shift+F');
    await expectSaved(formatted('web'));
    await keyboard.press('ControlOrMeta+f');
    const search = page.getByRole('search', { name: 'In the policy' });
    await expect(search.getByLabel('Find')).toBeFocused();
    await keyboard.type('web');
    await keyboard.press('Enter');
    await expect(search.getByRole('status')).toHaveText(/^[12] of 2$/);
    await search.getByLabel('Replace with').fill('tls');
    await search.getByRole('button', { name: 'Replace all' }).click();
    await expectSaved(formatted('tls'));
    await expectAccessible(page);
    await keyboard.press('Escape');
    await expect(search).toBeHidden();
    await expect(editor).toBeFocused();
  });

  await test.step('Tab leaves the editor', async () => {
    await keyboard.press('Tab');
    await expect(page.getByRole('button', { name: 'Format', exact: true })).toBeFocused();
  });

  const card = page.getByRole('tooltip').filter({ hasText: 'Guarantee' });

  await test.step('a hover shows the pairs and rates of the text as it now compiles', async () => {
    await editor.getByText('tls').last().hover();
    await expect(card).toContainText(/tls 2 pairsGuarantee20 MbpsCapnone/);
    await expect(card.getByRole('listitem')).toHaveText([
      `h1 → ${MARKUP}10 Mbps`,
      `${MARKUP} → h1` + '10 Mbps',
    ]);
    await expect(injected).toHaveCount(0);
  });

  await test.step('the history shows authors, what runs and diffs, and restores', async () => {
    const { revision } = await saved();
    await page.getByRole('button', { name: 'Earlier revisions' }).click();
    await expect(page).toHaveURL(new RegExp(`revision=${revision}\\b`));
    const history = page.getByRole('dialog', { name: 'History' });
    await expect(history.locator('.cm-deletedLine').first()).toContainText('web');
    await expect(history.locator('.cm-changedLine').first()).toContainText('tls');
    await expect(history.getByRole('button', { name: /^Restore/ })).toBeDisabled();

    const first = history.getByRole('radio', { name: /^Revision 1 Running on the simulator/ });
    await expect(first).toHaveAccessibleName(new RegExp(server.administrator.email));
    await first.click();
    await page.reload();
    await history.getByRole('radio', { name: 'What restoring changes' }).click();
    await expect(history.locator('.cm-changedLine').first()).toContainText(MARKUP);
    await expectAccessible(page);
    await history.getByRole('radio', { name: /^Revision 2 / }).click();
    await history.getByRole('radio', { name: 'What it changed' }).click();
    await expect(history.locator('.cm-deletedLine').first()).toContainText(MARKUP);
    await expect(injected).toHaveCount(0);

    await first.click();
    await history.getByRole('button', { name: 'Restore revision 1' }).click();
    await expect.poll(saved).toEqual({ revision: revision + 1, text: FIRST });
  });

  await test.step('a hover shows the live rate, and says that it is simulated', async () => {
    const flow = { src: 'h1', dst: MARKUP, protocol: 'udp', port: 9, rateBps: 5e6 };
    await request.post(`/api/v1/networks/${id}/traffic`, { data: flow });
    await editor.getByText('udp.dst').hover();
    await expect(card).toContainText(MARKUP);
    await expect(card).toContainText(/under revision 1 SimulatedSent5 MbpsDelivered5 Mbps/);
    await expect(injected).toHaveCount(0);
  });
});
