import type { Page } from '@playwright/test';
import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

/** Where each node is put, on the canvas. */
const AT = {
  s1: { x: 300, y: 300 },
  s2: { x: 500, y: 300 },
  h1: { x: 160, y: 400 },
  h2: { x: 640, y: 400 },
  m1: { x: 400, y: 180 },
};

function editorOn(page: Page) {
  const canvas = page.getByRole('img', { name: /^Drawing:/ });
  const inspector = page.getByRole('region', { name: 'Selection' });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  return {
    canvas,
    inspector,
    button,
    status: page.getByRole('status', { name: 'Drawing' }),
    problems: page.getByRole('list', { name: 'Problems of the drawing' }),
    expectDrawn: (counts: string) => expect(canvas).toHaveAccessibleName(`Drawing: ${counts}`),
    pick: (name: string) =>
      page.getByRole('list', { name: 'Nodes' }).getByText(name, { exact: true }).click(),
    async drag(from: { x: number; y: number }, to: { x: number; y: number }) {
      const { x, y } = (await canvas.boundingBox())!;
      await page.mouse.move(x + from.x, y + from.y);
      await page.mouse.down();
      await page.mouse.move(x + to.x, y + to.y, { steps: 4 });
      await page.mouse.up();
    },
    async set(label: string, text: string) {
      await inspector.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press('Enter');
    },
  };
}

test('a network is drawn, mended, compiled and deployed', async ({
  page,
  server,
  workbench,
  browseAs,
}) => {
  const { canvas, inspector, button, status, problems, expectDrawn, pick, drag, set } =
    editorOn(page);
  const WHOLE = '2 switches · 2 hosts · 1 middlebox · 4 links';
  const stored = async () =>
    (await page.request.get(`/api/v1${new URL(page.url()).pathname}`)).json();
  page.on('dialog', (asking) => asking.accept());
  await page.goto('/');
  await button('Draw a network').click();
  await expect(canvas).toHaveAttribute('aria-busy', 'false');

  await test.step('nodes are dropped or clicked into place, and links are dragged', async () => {
    await button('Switch').dragTo(canvas, { targetPosition: AT.s1 });
    await button('Switch').dragTo(canvas, { targetPosition: AT.s2 });
    await button('Middlebox').dragTo(canvas, { targetPosition: AT.m1 });
    await button('dpi').click();
    await page.keyboard.press('h');
    await canvas.click({ position: AT.h1 });
    await canvas.click({ position: AT.h2 });
    await expect(problems).toContainText('h2 has no link');
    await button('Link').click();
    await drag(AT.h1, AT.s1);
    await drag(AT.s1, AT.s2);
    await drag(AT.s2, AT.h2);
    await drag(AT.m1, AT.s1);
    await expectDrawn(WHOLE);
    await expect(problems).toBeHidden();
  });

  await test.step('a box of parts is edited at once, copied, undone and redone', async () => {
    await page.keyboard.press('v');
    await page.keyboard.press('Escape');
    await page.keyboard.down('Shift');
    await drag({ x: 460, y: 260 }, { x: 700, y: 460 });
    await page.keyboard.up('Shift');
    await expect(inspector.getByRole('heading', { level: 2 })).toHaveText('2 nodes and 1 link');
    await page.keyboard.press('ControlOrMeta+c');
    await page.keyboard.press('ControlOrMeta+v');
    await expectDrawn('3 switches · 3 hosts · 1 middlebox · 5 links');
    await page.keyboard.press('ControlOrMeta+z');
    await expectDrawn(WHOLE);
    await button('Undo').click();
    await expectDrawn('2 switches · 2 hosts · 1 middlebox · 3 links');
    await page.keyboard.press('ControlOrMeta+Shift+z');
    await expectDrawn(WHOLE);
    await page.keyboard.press('ControlOrMeta+a');
    await set('Capacity', '200 Mbps');
    await page.keyboard.press('Escape');
    await drag(AT.m1, { x: 300, y: 180 });
    await expect
      .poll(async () => (await stored()).topology.topology)
      .toMatchObject({
        nodes: [AT.s1, AT.s2, { x: 300, y: 180, functions: ['dpi'] }, { ip: '10.0.0.1' }, AT.h2],
        links: [1, 2, 2, 1].map((aPort) => ({ capacityBps: 200e6, aPort })),
      });
  });

  await test.step('a drawing with an error is not saved, and outlives a reload', async () => {
    await pick('h2');
    await set('IP address', '10.0.0.1');
    await expect(status).toHaveText('Not saved');
    await page.reload();
    await expectDrawn(WHOLE);
    await expect(problems).toContainText('h1 and h2 share the address 10.0.0.1');
    await expect(workbench.deployButton).toHaveAccessibleDescription('The drawing is not saved.');
    await expectAccessible(page);
    await set('IP address', '10.0.0.9');
    await expect(status).toContainText('Saved as revision');
  });

  await test.step("a colleague's edit is not overwritten unasked", async () => {
    // An error holds our edit back, so that theirs is certain to come first.
    await set('IP address', '10.0.0.1');
    const { id, topology } = await stored();
    topology.topology.nodes[1].label = 'Annex';
    await page.request.put(`/api/v1/networks/${id}/topology`, {
      data: { topology: topology.topology, baseRevision: topology.revision },
    });
    await expect(button('Keep both')).toBeVisible();
    await set('IP address', '10.0.0.7');
    await button('Keep both').click();
    await expect
      .poll(async () => (await stored()).topology.topology.nodes)
      .toMatchObject([{}, { label: 'Annex' }, {}, {}, { ip: '10.0.0.7' }]);
    await pick('s2');
  });

  await test.step('a rename is carried into the policy, which compiles and deploys', async () => {
    await page.getByRole('radio', { name: 'Policy' }).click();
    await workbench.write('# by s2\n[ all : ip.src = 10.0.0.1 -> .* dpi .* s2 .* ]', 2);
    await page.getByRole('radio', { name: 'Draw' }).click();
    await set('Name', 'annex');
    await button('Update the policy').click();
    await page.getByRole('radio', { name: 'Policy' }).click();
    await expect(workbench.editor).toHaveText(/# by s2.*dpi \.\* annex \.\*/);
    await expect(workbench.path).toContainText(['h1', 's1', 'm1', 's1', 'annex', 'h2']);
    await workbench.deploy('simulator', 3);
  });

  await test.step('a viewer can look, but not draw', async () => {
    const other = await browseAs(await server.addUser('viewer'));
    const viewer = editorOn(other);
    await other.goto(`${new URL('?view=draw&node=h1', page.url())}`);
    await expect(viewer.inspector.getByLabel('Name')).toBeDisabled();
    await expect(viewer.button('Switch')).toBeHidden();
    await other.keyboard.press('Delete');
    await viewer.expectDrawn(WHOLE);
  });
});
