import { expect, test } from './support/test';

test.use({ labOff: true });

test('without a lab, the page says what one needs and uses the simulator', async ({
  page,
  workbench,
}) => {
  await workbench.openExample('A guarantee under a flood');
  await expect(page.getByRole('radio', { name: 'Simulator' })).toBeChecked();
  await expect(page.getByRole('list', { name: 'What the lab needs' })).toContainText('MERLIN_LAB');

  await page.getByRole('radio', { name: 'Lab' }).check();
  await expect(workbench.deployButton).toBeDisabled();
  await expect(workbench.deployButton).toHaveAccessibleDescription('The lab cannot run here.');
  await workbench.deploy('simulator', 1);
  await expect(workbench.chart('lecture')).toContainText('Simulated');
});
