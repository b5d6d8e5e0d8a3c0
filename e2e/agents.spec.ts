import { labNeeds } from '@/lib/lab/index';
import { DIAMOND, through } from '@/worker/deployer/testing/diamond';
import { startPlainNetwork } from '@/worker/testing/plain-network';
import { expectAccessible } from './support/accessibility';
import { expect, needs, test } from './support/test';

const REST = ['h1', 'h2', 's1', 's2', 's3'];

const testWithDevices = test.extend<{ devices: Awaited<ReturnType<typeof startPlainNetwork>> }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  devices: async ({}, use) => {
    const lacking = await labNeeds();
    needs(lacking.length === 0, `Real bridges need ${lacking.join('; ')}.`);
    const devices = await startPlainNetwork(DIAMOND);
    await use(devices);
    await devices.close();
  },
});

testWithDevices(
  'agents enrol, take a deployment, drift, and hold up an update until it is undone',
  async ({ page, request, server, workbench, devices }) => {
    const { preview, deployButton, deployment } = workbench;
    const button = (name: string) => page.getByRole('button', { name, exact: true });
    const nodes = page.getByRole('table', { name: 'Nodes and their agents' });
    const data = { name: 'Diamond', topology: DIAMOND, policy: through('s2') };
    const { id } = await (await request.post('/api/v1/networks', { data })).json();
    const path = `/api/v1/networks/${id}`;
    await page.goto(`/networks/${id}?view=deployments&section=agents`);

    async function enrol(names: string[], whileWaiting = async () => {}) {
      for (const name of names) await nodes.getByRole('checkbox', { name, exact: true }).check();
      await page.getByRole('button', { name: /^Make a token/ }).click();
      const dialog = page.getByRole('dialog', { name: /^Start the agent/ });
      const command = await dialog.getByLabel('Run this there').inputValue();
      expect(command).toContain(`--server ${server.url}`);
      const agent = devices.startAgent(server.url, names, /TOKEN=(\S+)/.exec(command)![1]);
      await whileWaiting();
      await expect(dialog).toContainText('The agent has enrolled.');
      await button('Done').click();
      return agent;
    }

    await expect(page.getByText('No agents yet')).toBeVisible();
    const rest = await enrol(REST, () => expectAccessible(page));
    await expect(page.getByText('5 of 6 nodes online')).toBeVisible();
    await expect(nodes.getByRole('row', { name: /s4/ })).toContainText('no agent');
    await expectAccessible(page);
    const s4 = await enrol(['s4']);
    await expect(nodes.getByRole('row', { name: /s4/ })).toContainText(
      new RegExp(`Online.*${devices.bridgeOf('s4')}`),
    );

    await test.step('a first deploy to live devices is previewed, and carries packets', async () => {
      await page.getByRole('radio', { name: 'Live' }).check();
      await deployButton.click();
      await preview.getByRole('button', { name: 'Deploy revision 1' }).click();
      await expect(deployment).toHaveText('Revision 1 is running on the live devices');
      expect(await devices.pings('h1', 'h2')).toBe(true);
    });

    await test.step('rules that are deleted behind its back are found and repaired', async () => {
      await devices.exec('s2', [
        'ovs-ofctl',
        '-O',
        'OpenFlow13',
        'del-flows',
        devices.bridgeOf('s2'),
      ]);
      await workbench.openTab('Drift');
      await button('Check now').click();
      const drift = page.getByRole('table', { name: 'Drift' });
      await expect(drift.getByRole('rowheader')).toHaveText(['s2']);
      await expect(drift).toContainText('Missing');
      await expect(page.getByRole('list', { name: 'Tally' })).toHaveText(
        /1 drifted.*5 as deployed/,
      );
      await expect(button('Drift on 1 node')).toBeVisible();
      await expectAccessible(page);
      await button('Repair').click();
      await expect(page.getByText('Every node matches revision 1')).toBeVisible();
      await expect(button('Drift on 1 node')).toBeHidden();
    });

    await test.step('the preview follows each device, and says undone only once it is', async () => {
      const progress = preview.getByRole('table', { name: 'Progress by device' });
      await page.getByRole('radio', { name: 'Policy' }).click();
      await workbench.write(through('s3'), 2);
      await deployButton.click();
      // An agent that is frozen holds up the step in which it has work.
      process.kill(s4.pid, 'SIGSTOP');
      await preview.getByRole('button', { name: 'Deploy revision 2' }).click();
      await expect(progress.getByRole('row', { name: /^s1/ })).toContainText('Both versions');
      await expect(progress.getByRole('row', { name: /^s4/ })).toContainText('Old version');
      await expect(preview).toContainText(/Installing the new version: \d of \d devices/);

      process.kill(rest.pid, 'SIGSTOP');
      const { agents } = await (await request.get(`${path}/agents`)).json();
      await request.delete(`${path}/agents/${agents.find(({ nodes }) => nodes[0] === 's4').id}`);
      await s4.stop('SIGKILL');
      await expect(preview.getByRole('alert')).toHaveText(/^Being undone, because s4 failed/);
      process.kill(rest.pid, 'SIGCONT');
      await expect(preview.getByRole('alert')).toHaveText(/^Undone, because s4 failed/);
      await expect(progress.getByRole('row', { name: /^s1/ })).toContainText('Old version');
      await expectAccessible(page);
      await button('Done').click();
      await expect(deployment).toHaveText('Revision 1 is running on the live devices');
    });

    await test.step('revoking and withdrawing both ask first', async () => {
      await button('Details').first().click();
      await expect(page.getByRole('list', { name: 'Nodes left behind' })).toContainText('s4');
      await workbench.openTab('Agents');
      await page.getByRole('button', { name: /^Revoke s1/ }).click();
      await expectAccessible(page);
      await button('Revoke').click();
      await expect(page.getByText('0 of 6 nodes online')).toBeVisible();
      await button('Withdraw').click();
      await expect(page.getByRole('dialog')).toContainText('Withdraw from the live devices?');
      await expectAccessible(page);
      await button('Cancel').click();
      await expect(deployment).toHaveText('Revision 1 is running on the live devices');
    });
  },
);
