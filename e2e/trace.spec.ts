import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

/** A packet passes the rules of m1 twice: on its way to dpi, and back from it. */
const FTP_DATA = ['h1', 's1', 's2', 'm1', 'm1', 's2', 's1', 's4', 'h2'];

test('a path is explained by its product graph, and a packet by its trace', async ({
  page,
  workbench,
}) => {
  await workbench.openExample('running example');
  const map = page.getByRole('img', { name: /^Map:/ });
  const picture = (name: string) => page.getByRole('application', { name, exact: true });
  const marked = (name: string) => picture(name).locator('[data-marked]');
  const told = page.getByRole('status', { name: 'Marked part' });

  await test.step('the statement under the cursor has its product graph', async () => {
    await workbench.editor.getByText('nat', { exact: true }).click();
    await workbench.openTab('Product graph');
    await expect(page.getByRole('heading', { name: 'z from h1 to h2' })).toBeVisible();
    await expect(picture('Product graph').getByRole('img')).toHaveAccessibleName(
      /Chosen path: h1 .* m1 .* m2 .* h2 in \w+$/,
    );
    await expectAccessible(page);
  });

  await test.step('what is hovered or focused in one picture is marked in the others', async () => {
    await picture('Topology').getByText('m2').hover();
    await expect(told).toContainText('A path can be at m2');
    await expect(marked('Product graph').getByText('m2')).toBeVisible();
    await expect(marked('Product graph').getByText('m1')).toHaveCount(0);
    await expect(marked('Automaton')).not.toHaveCount(0);
    await page.mouse.move(0, 0);
    await expect(marked('Product graph')).toHaveCount(0);
    await picture('Product graph').press('ArrowRight');
    await expect(told).toHaveText(/^s1 in \w+: on the chosen path\.$/);
    await expect(marked('Topology')).toHaveText(['s1']);
  });

  const form = page.getByRole('form', { name: 'Packet' });
  const outcome = page.getByRole('status', { name: 'Trace' });
  const hops = page.getByRole('list', { name: 'Hops' }).getByRole('button');
  const hop = page.getByRole('region', { name: 'Hop', exact: true });

  await test.step('a packet is followed hop by hop, with the rule of each', async () => {
    await workbench.openTab('Trace');
    await expect(outcome).toContainText('Delivered to h2 · statement z');
    await form.getByLabel('Destination port').fill('20');
    await page.keyboard.press('Enter');
    await expect(outcome).toContainText('statement x');
    await expect(hops).toContainText(FTP_DATA);
    await hops.first().press('ArrowRight');
    await expect(hop.getByRole('heading')).toHaveText('Hop 2 of 9: s1');
    await expect(hop.getByRole('code').filter({ hasText: 'tcp_dst=20' })).toBeVisible();
    await expect(map).toHaveAccessibleDescription(/^Path: h1 to s1, s1 to s2\./);
    await page.reload();
    await expect(hop.getByRole('heading')).toHaveText('Hop 2 of 9: s1');
    await expectAccessible(page);
  });

  await test.step('a dropped packet shows where and why, and a bad one its fault', async () => {
    const more = form.getByLabel('Other fields');
    await more.fill('payload contains "DROP TABLE"');
    await more.press('Enter');
    await expect(outcome).toContainText('Dropped at m1: the function dpi does not let it pass');
    await expect(map).toHaveAccessibleDescription(/Dropped at: m1/);
    await form.getByLabel('Destination port').fill('70000');
    await more.press('Enter');
    await expect(form.getByRole('alert')).toContainText('65535');
    await expectAccessible(page);
  });

  await test.step('a large product graph is cut down, and says so', async () => {
    await workbench.openExample('A fat tree');
    await workbench.openTab('Product graph');
    await expect(page.getByText('Cut down to the part around the path')).toBeVisible();
  });
});
