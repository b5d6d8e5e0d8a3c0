import { expect, test } from './support/test';

const SHORT = ['office', 'London', 'Amsterdam', 'Berlin', 'vault'];
const LONG = ['office', 'London', 'Paris', 'Milan', 'Vienna', 'Berlin', 'vault'];

/** Each link of the ring carries 40 Mbps, so the two guarantees cannot share a way round. */
const POLICY = `
[ voice : ip.src = 10.1.0.1 and ip.dst = 10.2.0.1 and udp.dst = 5060 -> .* ;
  backup : ip.src = 10.1.0.1 and ip.dst = 10.2.0.1 and tcp.dst = 873 -> .* Milan .* ;
  telnet : tcp.dst = 23 -> drop ;
  rest : true -> .* ],
min(voice, 30Mbps) and min(backup, 20Mbps)`;

test('an update is previewed, deployed, failed over and undone', async ({
  page,
  server,
  workbench,
}) => {
  const { preview, deployButton } = workbench;
  const history = page.getByRole('list', { name: 'Deployments' }).getByRole('listitem');
  const chosen = page.getByRole('region', { name: 'Chosen deployment' });
  const choose = (name: string) => page.getByRole('radio', { name, exact: true }).click();
  await server.allowLab(false);
  await workbench.openExample('A backbone ring');

  await test.step('a target that is not ready says what it needs', async () => {
    await expect(page.getByRole('radio', { name: 'Simulator' })).toBeChecked();
    const labNeeds = page.getByRole('list', { name: 'What the lab needs' });
    await expect(labNeeds).toContainText('MERLIN_LAB');
    await page.getByRole('radio', { name: 'Lab' }).check();
    await expect(deployButton).toBeDisabled();
    await expect(deployButton).toHaveAccessibleDescription('The lab cannot run here.');

    await page.getByRole('radio', { name: 'Live' }).check();
    await expect(deployButton).toHaveAccessibleDescription(/Pre-flight: \d+ errors/);
    await deployButton.click();
    await expect(preview.getByRole('list', { name: 'Pre-flight' })).toContainText('no agent');
    await expect(preview.getByRole('table', { name: 'Changes by device' })).toBeVisible();
    await expect(preview.getByRole('button', { name: 'Deploy revision 1' })).toBeDisabled();
    await preview.getByRole('button', { name: 'Cancel' }).click();
  });

  await test.step('the first deploy is one click, and the same again has nothing to send', async () => {
    await workbench.deploy('simulator', 1);
    await expect(workbench.chart('voice')).toContainText('Simulated');
    await deployButton.click();
    await expect(preview).toContainText('Nothing to send');
    await preview.getByRole('button', { name: 'Cancel' }).click();
  });

  await test.step('an update shows its changes, and then how far each device got', async () => {
    await workbench.write(POLICY, 2);
    await choose('Deployments');
    await deployButton.click();
    await expect(preview.getByRole('status', { name: 'Summary' })).toContainText('2 gaining');
    await expect(preview).toContainText('30 Mbps was 2 Mbps');
    await expect(preview.getByRole('row', { name: /^Amsterdam/ })).toContainText(
      /queues 1 changed/,
    );
    await expect(preview).toContainText('Checked');
    await expect(preview).toContainText('Revision 1 is running on the simulator');
    await preview.getByRole('button', { name: 'Deploy revision 2' }).click();
    await expect(history).toHaveText([/Revision 2.*Running/, /Revision 1.*Replaced/]);
    await expect(chosen.getByRole('row', { name: /^Amsterdam/ })).toContainText('New version');
  });

  await test.step('what-if foretells the cost of a failure, and the failure has that cost', async () => {
    await workbench.openTab('What if');
    await page.getByRole('button', { name: 'Examine every link' }).click();
    const row = page.getByRole('row', { name: /^London – Amsterdam/ });
    await expect(row.getByRole('cell').nth(1)).toContainText('1 class');
    await row.getByRole('button').click();
    await choose('Policy');
    await page.getByRole('button', { name: 'Fail this link' }).click();
    await expect(page.getByRole('list', { name: 'Legend' })).toContainText('Down');
    await expect(page.getByRole('region', { name: 'London → Amsterdam' })).toContainText(
      /Reserved\s*nothing/,
    );
    await page.getByRole('button', { name: 'See the failover' }).click();
    await expect(chosen).toContainText('Planned around London – Amsterdam. 1 guarantee given up');
    await expect(chosen.getByRole('region', { name: 'Best effort' })).toContainText(
      'office → vault',
    );
    await choose('Policy');
    await workbench.openTab('Statements');
    await page.getByRole('table', { name: 'Statements' }).getByText('voice').click();
    await expect(workbench.path).toHaveText(LONG);

    await workbench.openTab('Topology');
    await page.getByRole('button', { name: 'Mend' }).click();
    await expect(page.getByRole('list', { name: 'Legend' })).not.toContainText('Down');
    await choose('Deployments');
    await expect(history.first()).toHaveText(/Recovery.*Running/);
  });

  await test.step('one click returns to the first deployment', async () => {
    await page.getByRole('button', { name: 'Return to revision 1' }).click();
    await expect(workbench.deployment).toHaveText('Revision 1 is running on the simulator');
    await expect(page.getByText('Changes not deployed')).toBeVisible();
    await choose('Policy');
    await workbench.openTab('Statements');
    await expect(workbench.path).toHaveText(SHORT);
    await choose('Deployments');
    await choose('Audit log');
    await expect(page.getByRole('row', { name: /link\.cut/ })).toContainText(
      server.administrator.email,
    );

    await workbench.openTab('Drift');
    await page.getByRole('button', { name: 'Check now' }).click();
    await expect(page.getByText('Every node matches revision 1')).toBeVisible();
  });
});
