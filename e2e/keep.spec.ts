import { expect, test } from './support/test';

const SHORT = ['h1', 'thin', 'h2'];
const LONG = ['h1', 'wide1', 'wide2', 'h2'];

/** The short path carries 800 Mbps and the long one 3200. */
const policy = (xMbps: number, yMbps: number) => `
[ x : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 and tcp.dst = 5001 -> .* ;
  y : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 and tcp.dst = 5002 -> .* ],
min(x, ${xMbps}Mbps) and min(y, ${yMbps}Mbps)`;

test('objectives choose paths, and deployed ones are kept until they must move or are re-optimized', async ({
  page,
  workbench,
}) => {
  const kept = page.getByRole('status', { name: 'Kept paths' });
  await workbench.openExample('Three objectives');

  await test.step('each objective gives the result in the paper', async () => {
    await expect(workbench.compilation).toContainText('at most 400 Mbps on a link');
    await page.getByLabel('Objective').selectOption('min-max-ratio');
    await expect(workbench.compilation).toContainText('at most 25 % of a link');
    await expect(workbench.path).toHaveText(LONG);
    await page.getByLabel('Objective').selectOption('shortest');
    await expect(workbench.compilation).toContainText('× hops');
    await expect(workbench.path).toHaveText(SHORT);
  });

  await workbench.deploy('simulator', 1);
  await expect(kept).toBeHidden();

  await test.step('a guarantee that outgrows its path moves', async () => {
    await workbench.write(policy(900, 400), 2);
    await kept.getByRole('button', { name: '1 guaranteed class moved' }).click();
    const table = page.getByRole('table', { name: 'Moved paths' });
    await expect(table.getByRole('rowheader')).toHaveText(['x']);
    await expect(table.getByRole('cell')).toHaveText([SHORT.join(' → '), LONG.join(' → ')]);
    await workbench.update('simulator', 2);
  });

  await test.step('it stays there when it shrinks, until a re-optimization', async () => {
    await workbench.write(policy(100, 400), 3);
    await expect(kept).toContainText('no guaranteed class moved');
    await page.getByRole('table', { name: 'Statements' }).getByText('x', { exact: true }).click();
    await expect(workbench.path).toHaveText(LONG);
    await workbench.update('simulator', 3);
    await page.getByRole('button', { name: 'Re-optimize' }).click();
    await expect(workbench.path).toHaveText(SHORT);
    await expect(workbench.compilation).toContainText('Optimal');
    await expect(kept).toBeHidden();
    await expect(page.getByText('Changes not deployed')).toBeVisible();
  });

  await test.step('guarantees that do not fit are explained', async () => {
    await workbench.write(policy(3000, 2000), 4);
    const bottleneck = page.getByRole('region', { name: 'Bottleneck' });
    await expect(bottleneck.getByRole('listitem')).toContainText([
      /→.* 3.2 Gbps/,
      'x 3 Gbps',
      'y 2 Gbps',
    ]);
    await expect(page.getByRole('list', { name: 'Legend' })).toContainText('Bottleneck');
    await page.getByRole('button', { name: 'Details' }).click();
    await expect(page.getByRole('list', { name: 'Problems' })).toContainText('x needs 3 Gbps');
  });
});
