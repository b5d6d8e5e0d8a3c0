import { expectAccessible } from './support/accessibility';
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

test('an update is previewed, deployed, failed over and rolled back', async ({
  page,
  server,
  workbench,
}) => {
  const { preview, deployButton } = workbench;
  const history = page.getByRole('list', { name: 'Deployments' }).getByRole('listitem');
  const chosen = page.getByRole('region', { name: 'Chosen deployment' });
  const overview = page.getByRole('region', { name: 'Overview' });
  const currentStep = overview.locator('[aria-current=step]');
  const choose = (name: string) => page.getByRole('radio', { name, exact: true }).click();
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
    await expectAccessible(page);
    await workbench.openTab('Changes');
    await expect(preview.getByRole('table', { name: 'Changes by device' })).toBeVisible();
    await expect(preview.getByRole('button', { name: 'Deploy revision 1' })).toBeDisabled();
    await preview.getByRole('button', { name: 'Cancel' }).click();
  });

  await test.step('the first deploy is one click, and the same again has nothing to send', async () => {
    await workbench.deploy('simulator', 1);
    await expect(workbench.chart('voice')).toContainText('Simulated');
    await page.getByRole('button', { name: 'Start suggested traffic' }).click();
    await page.getByRole('button', { name: 'Fill in for voice' }).click();
    await expect(page.getByRole('form', { name: 'New flow' }).getByLabel('Port')).toHaveValue(
      '5060',
    );
    await deployButton.click();
    await expect(preview).toContainText('Nothing to send');
    await preview.getByRole('button', { name: 'Cancel' }).click();
  });

  await test.step('an update shows its changes, and then how far each device got', async () => {
    await workbench.write(POLICY, 2);
    await choose('Deployments');
    await expect(overview).toContainText('The editor is ahead: it holds revision 2.');
    await expect(currentStep).toContainText('Previewed');
    await overview.getByRole('button', { name: 'Preview revision 2' }).click();
    await expect(preview.getByRole('status', { name: 'Summary' })).toContainText('2 gaining');
    await expect(preview).toContainText('30 Mbps was 2 Mbps');
    await expect(preview.getByRole('row', { name: /^Amsterdam/ })).toContainText(
      /queues 1 changed/,
    );
    await expect(preview).toContainText('Checked');
    await expect(preview).toContainText('Revision 1 is running on the simulator');
    await expectAccessible(page);
    await workbench.openTab('What if a link fails');
    await preview.getByRole('button', { name: 'Examine every link' }).click();
    await expect(preview).toContainText(/would cause a loss under revision 2/);
    await preview.getByRole('button', { name: 'Deploy revision 2' }).click();
    await expect(history).toHaveText([/Revision 2.*Running/, /Revision 1.*Replaced/]);
    await expect(chosen.getByRole('row', { name: /^Amsterdam/ })).toContainText('New version');
    await expect(currentStep).toHaveText(/Running\s*Revision 2 on the simulator/);
    await expect(overview).toContainText('The editor holds the same.');
  });

  await test.step('what-if foretells the cost of a failure, and the failure has that cost', async () => {
    await workbench.openTab('What if');
    const row = page.getByRole('row', { name: /^London – Amsterdam/ });
    await expect(row.getByRole('cell').nth(1)).toContainText('1 class');
    await row.getByRole('button').click();
    await page.getByRole('button', { name: 'Fail this link' }).click();
    await expect(page.getByRole('button', { name: '1 link down, with losses' })).toBeVisible();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'See the failover' }).click();
    await expect(chosen).toContainText('Planned around London – Amsterdam. 1 guarantee given up');
    await expect(chosen.getByRole('region', { name: 'Best effort' })).toContainText(
      'office → vault',
    );
    await expectAccessible(page);

    await choose('Policy');
    await expect(page.getByRole('list', { name: 'Legend' })).toContainText('Down');
    await expect(workbench.compilation).toContainText('with every link up');
    await expect(page.getByRole('region', { name: 'London → Amsterdam' })).toContainText(
      /Reserved\s*nothing/,
    );
    await workbench.openTab('Statements');
    await page.getByRole('table', { name: 'Statements' }).getByText('voice').click();
    await expect(workbench.path).toHaveText(LONG);

    await workbench.openTab('Topology');
    await page.getByRole('button', { name: 'Mend' }).click();
    await expect(page.getByRole('list', { name: 'Legend' })).not.toContainText('Down');
    await choose('Deployments');
    await expect(history.first()).toHaveText(/Recovery.*Running/);
  });

  await test.step('a rollback has a preview of its own, which has an address', async () => {
    const rollback = page.getByRole('dialog', { name: /^Roll back to revision 1/ });
    await history.getByRole('button', { name: 'Roll back to revision 1' }).click();
    await expect(rollback).toBeVisible();
    await page.reload();
    await expect(rollback).toContainText('2 Mbps was 30 Mbps');
    await expectAccessible(page);
    await rollback.getByRole('button', { name: 'Roll back to revision 1' }).click();
    await expect(workbench.deployment).toHaveText('Revision 1 is running on the simulator');
    await expect(history.first()).toHaveText(/Revision 1.*Rollback.*Running/);
    await expect(page.getByText('Changes not deployed')).toBeVisible();

    await workbench.openTab('Audit log');
    await expect(page.getByRole('row', { name: /link\.cut/ })).toContainText(
      server.administrator.email,
    );
    await expectAccessible(page);
    await workbench.openTab('Drift');
    await page.getByRole('button', { name: 'Check now' }).click();
    await expect(page.getByText('Every node matches revision 1')).toBeVisible();
    await choose('Policy');
    await workbench.openTab('Statements');
    await expect(workbench.path).toHaveText(SHORT);
  });

  await test.step('the bar holds at 1024 px, running or not', async () => {
    const bar = page.getByRole('banner').first();
    async function expectRoom() {
      const name = await bar.getByRole('heading').boundingBox();
      const deploy = await deployButton.boundingBox();
      const next = await deployButton.locator('xpath=following::button[1]').boundingBox();
      expect(name!.width).toBeGreaterThan(48);
      expect(deploy!.x + deploy!.width).toBeLessThan(next!.x);
    }
    await page.setViewportSize({ width: 1024, height: 768 });
    await expectRoom();
    await page.getByRole('button', { name: 'Withdraw' }).click();
    await expect(workbench.deployment).toHaveText('Not deployed');
    await expectRoom();
  });
});
