import { expect, type Locator, type Page } from '@playwright/test';

export interface Flow {
  src: string;
  dst: string;
  protocol: 'TCP' | 'UDP';
  port: number;
  mbps?: number;
  payload?: string;
}

const MBPS: Record<string, number> = { bps: 1e-6, kbps: 1e-3, Mbps: 1, Gbps: 1e3 };

/** The workbench as a user meets it: by roles, labels and the figures on the page. */
export class Workbench {
  readonly editor: Locator;
  readonly compilation: Locator;
  readonly deployment: Locator;
  readonly deployButton: Locator;
  readonly preview: Locator;
  readonly path: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole('textbox', { name: 'Policy' });
    this.compilation = page.getByRole('status', { name: 'Compilation' });
    this.deployment = page.getByRole('status', { name: 'Deployment', exact: true });
    this.deployButton = page.getByRole('button', { name: 'Deploy', exact: true });
    this.preview = page.getByRole('dialog', { name: /^Deploy revision/ });
    this.path = page.getByRole('list', { name: 'Path' }).getByRole('listitem');
  }

  /** As it is before any deploy. A click in the gallery would start it too. */
  async openExample(title: string) {
    const { examples } = await (await this.page.request.get('/api/v1/examples')).json();
    const exampleId = examples.find((example) => example.title.includes(title)).id;
    const created = await this.page.request.post('/api/v1/networks', { data: { exampleId } });
    await this.page.goto(`/networks/${(await created.json()).id}`);
    await expect(this.compilation).toContainText('Checked');
  }

  async chooseFile(file: Parameters<Locator['setInputFiles']>[0]) {
    await this.page.goto('/');
    await expect(this.page.getByText('No networks yet')).toBeVisible();
    await this.page.getByLabel('Topology file').setInputFiles(file);
    return this.page.getByRole('dialog');
  }

  async type(text: string) {
    await this.editor.focus();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async write(text: string, revision: number) {
    await this.type(text);
    await expect(this.page.getByText(`Saved as revision ${revision}`)).toBeVisible();
  }

  /** For a network that is not running. */
  async deploy(target: 'simulator' | 'lab', revision: number) {
    await this.page.getByRole('radio', { name: target }).check();
    await this.deployButton.click();
    await this.expectRunning(target, revision);
  }

  /** Deploys over what is running, by way of the preview. */
  async update(target: 'simulator' | 'lab', revision: number) {
    await this.deployButton.click();
    await this.preview.getByRole('button', { name: `Deploy revision ${revision}` }).click();
    await this.expectRunning(target, revision);
  }

  private async expectRunning(target: string, revision: number) {
    await expect(this.deployment).toHaveText(`Revision ${revision} is running on the ${target}`, {
      timeout: 45_000,
    });
  }

  async startFlow({ src, dst, protocol, port, mbps, payload = '' }: Flow) {
    const form = this.page.getByRole('form', { name: 'New flow' });
    await form.getByRole('combobox', { name: 'From' }).selectOption(src);
    await form.getByRole('combobox', { name: 'To', exact: true }).selectOption(dst);
    await form.getByRole('combobox', { name: 'Protocol' }).selectOption({ label: protocol });
    await form.getByLabel('Port').fill(`${port}`);
    await form.getByLabel('Rate').fill(mbps ? `${mbps} Mbps` : '');
    await form.getByLabel('Payload').fill(payload);
    await form.getByRole('button', { name: 'Start' }).click();
    const row = this.page.getByRole('listitem').filter({ hasText: `${protocol} ${port}` });
    await expect(row.getByRole('img', { name: 'running' })).toBeVisible();
  }

  async openView(name: string) {
    const view = this.page.getByRole('radio', { name, exact: true });
    await view.click();
    await expect(view).toBeChecked();
  }

  async openTab(name: string) {
    await this.page.getByRole('tab', { name }).click();
  }

  /** Finds a link as one would with no mouse, and selects it. */
  async selectLink(from: string, to: string) {
    await this.openTab('Topology');
    const back = this.page.getByRole('button', { name: 'All nodes' });
    if (await back.isVisible()) await back.click();
    await this.page.getByRole('list', { name: 'Nodes' }).getByText(from, { exact: true }).click();
    await this.page.getByRole('list', { name: 'Links' }).getByText(to, { exact: true }).click();
  }

  chart(title: string) {
    return this.page.getByRole('figure', { name: title, exact: true });
  }

  /** The figure that a chart shows for a series, in Mbps; NaN while it shows none. */
  async rate(title: string, series: string) {
    const term = this.chart(title).getByRole('term').filter({ hasText: series });
    const [amount, unit] = (await term.locator('+ dd').innerText()).split(' ');
    return Number(amount) * MBPS[unit];
  }

  /** Looks often, since a figure changes each second. */
  expectRate(title: string, series: string) {
    return expect.poll(() => this.rate(title, series), { intervals: [100] });
  }

  /** The mean of that figure over three samples, which come a second apart. */
  async meanRate(title: string, series: string) {
    let sum = 0;
    for (let second = 0; second < 3; second++) {
      if (second > 0) await this.page.waitForTimeout(1000);
      sum += await this.rate(title, series);
    }
    return sum / 3;
  }
}
