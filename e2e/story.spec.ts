import { join } from 'node:path';
import { ROOT } from './support/server';
import { expect, needs, test } from './support/test';
import type { Flow, Workbench } from './support/workbench';

interface Story {
  file: string;
  addHosts: boolean;
  counts: string;
  /** The addresses of the guaranteed flow, and where it must pass. */
  from: string;
  to: string;
  waypoint: string;
  path: string[];
  guaranteeMbps: number;
  video: Flow;
  flood: Flow & { mbps: number };
  /** A link that only the waypoint brings the flow to, and one that it never takes. */
  detour: [string, string];
  unused: [string, string];
}

const CAMPUS: Story = {
  file: join(ROOT, 'examples/guarantee/topology.json'),
  addHosts: false,
  counts: '4 switches · 4 hosts · 1 middlebox · 9 links',
  from: '10.0.1.1',
  to: '10.0.3.1',
  waypoint: 'monitor',
  path: ['studio', 'arts', 'core', 'monitor', 'core', 'east', 'hall'],
  guaranteeMbps: 20,
  video: { src: 'studio', dst: 'hall', protocol: 'TCP', port: 8080 },
  flood: { src: 'dorm', dst: 'library', protocol: 'UDP', port: 9000, mbps: 40 },
  detour: ['core', 'monitor'],
  unused: ['arts', 'housing'],
};

const ABILENE: Story = {
  file: join(process.env.MERLIN_CORPUS ?? '', 'zoo/graphml/Abilene.graphml'),
  addHosts: true,
  counts: '11 switches · 11 hosts · 25 links',
  from: '10.0.0.1',
  to: '10.0.0.9',
  waypoint: 'Kansas_City',
  path: ['h1', 'New_York', 'Chicago', 'Indianapolis', 'Kansas_City', 'Houston', 'h9'],
  guaranteeMbps: 8000,
  video: { src: 'h1', dst: 'h9', protocol: 'TCP', port: 8080 },
  flood: { src: 'h2', dst: 'h8', protocol: 'UDP', port: 9000, mbps: 15_000 },
  detour: ['Kansas_City', 'Houston'],
  unused: ['New_York', 'Washington_DC'],
};

function statementsOf({ from, to, waypoint }: Story) {
  return `[ video : ip.src = ${from} and ip.dst = ${to} and tcp.dst = 8080 -> .* ${waypoint} .* ;
  flood : udp.dst = 9000 -> .* ;
  rest : true -> .* ]`;
}

async function importTopology(workbench: Workbench, story: Story) {
  const dialog = await workbench.chooseFile(story.file);
  await expect(dialog.getByText(story.counts)).toBeVisible();
  const addHosts = dialog.getByLabel('Add a host to each switch');
  await expect(addHosts).toBeChecked({ checked: story.addHosts });
  await dialog.getByRole('button', { name: 'Import' }).click();
  await expect(workbench.compilation).toContainText('Compiled');
}

async function linkRate(workbench: Workbench, [a, b]: [string, string]) {
  await workbench.selectLink(a, b);
  return workbench.rate(`${a} – ${b}`, `${a} → ${b}`);
}

test.use({ isLabAllowed: true });

for (const [name, target, story] of [
  ['the campus', 'lab', CAMPUS],
  ['Abilene', 'simulator', ABILENE],
] as const) {
  test(`a guarantee holds under a flood: ${name} on the ${target}`, async ({
    page,
    request,
    workbench,
  }) => {
    needs(
      story === CAMPUS || process.env.MERLIN_CORPUS,
      'Abilene is read from MERLIN_CORPUS, which is not set.',
    );
    const { lab } = await (await request.get('/api/v1/capabilities')).json();
    needs(target !== 'lab' || lab.available, `The lab needs ${lab.needs.join('; ')}.`);
    const { guaranteeMbps, flood } = story;

    await importTopology(workbench, story);
    await workbench.write(`${statementsOf(story)},\nmin(video, ${guaranteeMbps}Mbps)`, 2);
    await expect(workbench.compilation).toContainText('Optimal');
    await page.getByRole('table', { name: 'Statements' }).getByText('video').click();
    await expect(workbench.path).toHaveText(story.path);

    await workbench.deploy(target, 2);
    await workbench.startFlow(story.video);
    await workbench.startFlow(flood);
    await expect(workbench.chart('video')).toContainText('guarantee');
    await expect(workbench.chart('video').getByText('Simulated')).toHaveCount(
      target === 'simulator' ? 1 : 0,
    );
    await workbench.expectRate('flood', 'Sent').toBeGreaterThan(0.9 * flood.mbps);
    const kept = await workbench.meanRate('video', 'Delivered');
    console.log(
      `    ${kept.toFixed(1)} Mbps delivered of ${guaranteeMbps} guaranteed, on the ${target}`,
    );
    expect(kept).toBeGreaterThanOrEqual(0.9 * guaranteeMbps);
    expect(await workbench.rate('flood', 'Delivered')).toBeLessThan(flood.mbps / 2);

    await workbench.openTab('Link rates');
    await expect.poll(() => linkRate(workbench, story.detour)).toBeGreaterThan(0.9 * guaranteeMbps);
    expect(await linkRate(workbench, story.unused)).toBeLessThan(0.1 * guaranteeMbps);
    await workbench.openTab('Statement rates');

    await test.step('without the guarantee, the flood wins', async () => {
      await workbench.write(statementsOf(story), 3);
      await expect(page.getByText('Changes not deployed')).toBeVisible();
      await expect(workbench.chart('video')).toContainText('guarantee');
      await workbench.update(target, 3);
      await expect(workbench.chart('video')).not.toContainText('guarantee');
      await workbench.expectRate('video', 'Delivered').toBeLessThan(guaranteeMbps / 2);
    });

    await page.getByRole('button', { name: 'Withdraw', exact: true }).click();
    await expect(workbench.deployment).toHaveText('Not deployed');
  });
}
