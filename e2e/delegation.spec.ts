import { PASSWORD } from '@/worker/testing/accounts';
import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';
import { Workbench } from './support/workbench';

const TENANT = { name: '<b>Grace</b>', email: 'grace@science.example.org' };
const UPLOADS = 'ip.dst = 10.0.9.1 and tcp.dst in {22, 443}';

const refinement = (biologyMbps: number) => `
[ physics : ip.src = 10.0.2.1 and ${UPLOADS} -> .* dpi .* ;
  biology : ip.src = 10.0.3.1 and ${UPLOADS} -> .* ],
max(physics, 30Mbps) and max(biology, ${biologyMbps}Mbps)`;

test('a tenant is invited, is refused, mends their policy, and moves the charts', async ({
  page,
  workbench,
  browseAs,
}) => {
  const theirs = await browseAs();
  const tenant = new Workbench(theirs);
  const verdict = theirs.getByRole('status', { name: 'Verdict' });
  const submit = theirs.getByRole('button', { name: 'Submit' });
  const row = page.getByRole('row', { name: /^science/ });

  await test.step('the administrator invites a tenant', async () => {
    await page.goto('/people');
    await page.getByRole('button', { name: 'Invite someone' }).click();
    await page.getByLabel('Email').fill(TENANT.email);
    await page.getByRole('combobox', { name: 'Role' }).selectOption('tenant');
    await page.getByRole('button', { name: 'Make the link' }).click();
    await theirs.goto(await page.getByLabel('The link', { exact: true }).inputValue());
    await theirs.getByLabel('Name').fill(TENANT.name);
    await theirs.getByLabel('Password').fill(PASSWORD);
    await theirs.getByRole('button', { name: 'Create the account' }).click();
    await expect(theirs.getByText('Nothing is delegated to you yet')).toBeVisible();
  });

  await test.step('max-min settles demands of 10, 40 and 40 at 10, 25 and 25', async () => {
    await workbench.openExample('Sharing one cap');
    await workbench.openView('Tenants');
    await page.getByRole('button', { name: 'Max-min' }).click();
    await workbench.expectRate('Use by each', 'history').toBeCloseTo(10, 0);
    await workbench.expectRate('physics', 'Used').toBeGreaterThan(24);
    await workbench.expectRate('biology', 'Used').toBeGreaterThan(24);
    await expect(workbench.chart('All together')).toContainText('Simulated');
  });

  await test.step('with no scheme and no tenant, the same charts show the even split', async () => {
    await page.getByRole('radio', { name: 'Fixed' }).click();
    await expect(workbench.chart('All together')).toContainText('Fixed');
    await workbench.expectRate('physics', 'Used').toBe(20);
    await workbench.expectRate('All together', 'Used').toBe(50);
    await expect(workbench.chart('physics').getByRole('img', { name: /to fixed/ })).toBeAttached();
  });

  await test.step('the administrator sees what a grant gives, and delegates', async () => {
    await page.getByRole('button', { name: 'Delegate' }).click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Name').fill('science');
    await dialog.getByLabel('Owner’s email').fill(TENANT.email);
    await dialog.getByLabel('Packets').fill('ip.source = 10.0.2.0/23');
    await expect(dialog.getByRole('alert')).toContainText('ip.source');
    await dialog.getByLabel('Packets').fill(`ip.src = 10.0.2.0/23 and ${UPLOADS}`);
    await dialog.getByLabel('Share').fill('60');
    await expect(dialog.getByRole('status')).toHaveText('cap 36 Mbps');
    await dialog.getByRole('button', { name: 'Delegate' }).click();
    await expect(row).toContainText(TENANT.name);
    await row.getByRole('button', { name: 'science', exact: true }).click();
  });

  await test.step('the tenant asks for too much, and is shown the two sums', async () => {
    await theirs.reload();
    await expect(theirs.getByRole('list', { name: 'Delegations' })).toBeVisible();
    await expectAccessible(theirs);
    await theirs.getByRole('link', { name: /^science/ }).click();
    await expect(theirs.getByRole('textbox', { name: 'Projection' })).toContainText('36Mbps');
    await tenant.type(refinement(12));
    await expect(verdict).toContainText('Refused');
    await expect(submit).toBeDisabled();
    await theirs.reload();
    await expect(theirs.getByRole('list', { name: 'Evidence' })).toContainText(/42 Mbps.*36 Mbps/s);
    await expect(theirs.locator('.cm-lintRange-error').first()).toBeVisible();
    await theirs.getByRole('tab', { name: 'Allocation and use' }).click();
    for (const each of [tenant, workbench]) await each.expectRate('physics', 'Used').toBe(18);
  });

  await test.step('mended, it is accepted, and the charts change in both browsers', async () => {
    await tenant.type(refinement(6));
    await submit.click();
    await expect(verdict).toContainText('Accepted');
    await expect(theirs.getByRole('status', { name: 'In force' })).toHaveText(
      'Revision 1 is in force on the simulator',
    );
    await expect(theirs.getByRole('status', { name: 'Path' })).toContainText('scanner');
    await expect(row).toContainText('Refined');
    for (const each of [tenant, workbench]) {
      await each.expectRate('physics', 'Used').toBe(30);
      await each.expectRate('biology', 'Used').toBe(6);
    }
    await expectAccessible(page);
  });

  await test.step('a borrower’s chart shows what it is allowed above its cap', async () => {
    await tenant.openTab('Statement rates');
    await expect(tenant.chart('biology')).toContainText('cap 6 Mbps');
    await page.getByRole('radio', { name: 'Max-min' }).click();
    await tenant.expectRate('physics', 'Delivered').toBeGreaterThan(31);
    await tenant.expectRate('physics', 'Allowed').toBeGreaterThan(31);
    await expect(tenant.chart('physics')).toContainText('cap 30 Mbps');
    await expectAccessible(theirs);
    await tenant.openView('Sharing');
    await expect(tenant.chart('All together')).toContainText('borrowing');
    await expectAccessible(theirs);
    await tenant.openView('Policy');
  });

  await test.step('the operator has a chart of each tenant beneath the map', async () => {
    await workbench.openView('Policy');
    await workbench.openTab('Tenant rates');
    await workbench.expectRate('science', 'Used').toBeGreaterThan(37);
    await expectAccessible(page);
    await workbench.openView('Tenants');
  });

  await test.step('under a smaller share it falls back, and the tenant keeps the text', async () => {
    await page.getByRole('button', { name: 'Change science' }).click();
    await page.getByLabel('Share').fill('50');
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(row).toContainText('Fallen back');
    await expect(theirs.getByText('This policy no longer holds')).toBeVisible();
    await expect(tenant.editor).toContainText('max(biology, 6Mbps)');
  });

  await test.step('when it is removed, its open pages say so, and no request fails', async () => {
    const operators = await page.context().newPage();
    await operators.goto(theirs.url());
    await new Workbench(operators).expectRate('uploads', 'Sent').toBeGreaterThan(0);
    await page.getByRole('button', { name: 'Remove science' }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
    for (const each of [theirs, operators])
      await expect(each.getByText('You have no such delegation')).toBeVisible();
    await expect(row).toBeHidden();
  });
});
