import { expect, test } from './support/test';
import { Workbench } from './support/workbench';

const CAMPUS = 'A guarantee under a flood';

test('the editor selects statements, shows errors and loses no text', async ({
  page,
  workbench,
  expectedErrors,
}) => {
  await workbench.openExample(CAMPUS);

  await test.step('the cursor selects a statement, and a pair can be chosen', async () => {
    await workbench.editor.getByText('flood', { exact: true }).click();
    await expect(page).toHaveURL(/statement=flood/);
    await expect(page.getByText('Path of flood')).toBeVisible();
    await page.getByLabel('Host pair').selectOption({ label: 'dorm → library' });
    await expect(workbench.path).toHaveText(['dorm', 'housing', 'core', 'east', 'library']);
  });

  await test.step('an error shows its line and column, and blocks Deploy', async () => {
    await workbench.write('# A slip.\n[ all : true -> .* moniter .* ]', 2);
    await expect(page.locator('.cm-lintRange-error')).toHaveText('moniter');
    await expect(workbench.deployButton).toBeDisabled();
    await expect(workbench.deployButton).toHaveAccessibleDescription('The policy has errors.');

    await workbench.openTab('Problems');
    const problem = page.getByRole('list', { name: 'Problems' }).getByRole('button');
    await expect(problem).toHaveText([/Line 2, column 20 .*moniter/]);
    await problem.click();
    for (let letter = 0; letter < 'moniter'.length; letter++)
      await page.keyboard.press('Shift+ArrowRight');
    await page.keyboard.insertText('monitor');
    await expect(page.getByText('No problems')).toBeVisible();
    await expect(page.getByText('Saved as revision 3')).toBeVisible();
    await expect(workbench.deployButton).toBeEnabled();
  });

  await test.step('the browser checks the policy, and unsaved text outlives a reload', async () => {
    expectedErrors.push(/ERR_FAILED .*\/policy$/);
    await page.route('**/policy', (route) => route.abort());
    await workbench.type('[ all : true -> .* nowhere .* ]');
    await expect(page.locator('.cm-lintRange-error')).toHaveText('nowhere');
    await expect(page.getByText('Not saved')).toBeVisible();

    page.on('dialog', (dialog) => dialog.accept());
    await page.reload();
    await expect(workbench.editor).toContainText('nowhere');
    await page.unroute('**/policy');
    await expect(page.getByText('Saved as revision 4')).toBeVisible();
  });

  await test.step('text typed with no connection is saved and compiled when it returns', async () => {
    expectedErrors.push(/ERR_INTERNET_DISCONNECTED/);
    await page.context().setOffline(true);
    await workbench.type('[ offline : true -> .* ]');
    await expect(page.getByText('Your text is kept')).toBeVisible();
    await page.context().setOffline(false);
    await expect(page.getByText('Saved as revision 5')).toBeVisible();
    await expect(page.getByText('Path of offline')).toBeVisible();
  });
});

test('two editors never overwrite each other unasked', async ({
  page,
  context,
  workbench,
  expectedErrors,
}) => {
  expectedErrors.push(/409 .*\/policy$/);
  await workbench.openExample(CAMPUS);
  const other = new Workbench(await context.newPage());
  await other.page.goto(page.url());

  const { promise: otherHasSaved, release } = gate();
  await page.route('**/policy', (route) => otherHasSaved.then(() => route.continue()));
  await workbench.type('[ mine : true -> .* ]');
  await other.write('[ theirs : true -> .* ]', 2);
  release();
  await page.getByRole('button', { name: 'Load theirs' }).click();
  await expect(workbench.editor).toContainText('theirs');

  await workbench.editor.press('ControlOrMeta+z');
  await expect(page.getByText('Saved as revision 3')).toBeVisible();
  await expect(other.editor).toContainText('mine');
});

function gate() {
  let release!: () => void;
  const promise = new Promise<void>((resolve) => (release = resolve));
  return { promise, release };
}

test("the paper's example shows its product graph, and its functions run", async ({
  page,
  workbench,
}) => {
  await workbench.openExample('Placing functions');
  await expect(workbench.path).toHaveText([/^h1/, 's1', /^m1.*nat$/, 's1', 'h2']);
  await workbench.openTab('Product graph');
  const graph = page.getByRole('img', { name: 'Product graph' });
  await expect(graph).toHaveAccessibleName(/Chosen path: h1 in .* m1 in .* h2 in \w+$/);
  await expect(graph.locator('text.font-bold')).toHaveText(['dpi', 'nat']);

  await expect(workbench.compilation).toContainText('Checked');

  await workbench.deploy('simulator', 1);
  await workbench.openTab('Functions');
  const counts = (name: string) =>
    page
      .getByRole('table', { name: 'Functions' })
      .getByRole('row', { name: new RegExp(`^${name} `) });
  await workbench.startFlow({
    src: 'h1',
    dst: 'h2',
    protocol: 'TCP',
    port: 80,
    mbps: 5,
    payload: 'DROP TABLE',
  });
  await expect(counts('dpi').getByRole('cell').last()).toHaveText(/^[1-9]/);
  await expect(counts('nat').getByRole('cell').last()).toHaveText('0');
  await counts('nat').click();
  await expect(page.getByRole('list', { name: 'Functions' })).toContainText(
    'translates sources into 100.64.0.0/24',
  );
});

test('a function with no implementation warns, and blocks Deploy', async ({
  page,
  request,
  workbench,
}) => {
  const nodes = [
    { name: 'h1', kind: 'host' },
    { name: 'h2', kind: 'host' },
    { name: 'm1', kind: 'middlebox', functions: ['transcode'], limits: { rules: 2000 } },
  ];
  const topology = { nodes, links: ['h1', 'h2'].map((a) => ({ a, b: 'm1' })) };
  const data = { name: 'Video', topology, policy: '[ all : true -> .* transcode .* ]' };
  const { id } = await (await request.post('/api/v1/networks', { data })).json();
  await page.goto(`/networks/${id}?inspect=topology&node=m1`);
  await expect(page.getByText('2,000 rules')).toBeVisible();
  await expect(page.getByText(/Cannot be deployed: .*transcode/)).toBeVisible();
  await expect(workbench.deployButton).toBeDisabled();
  await workbench.openTab('Problems');
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('no implementation');
});
