import { expectAccessible } from './support/accessibility';
import { expect, test } from './support/test';

const MARKUP = '<img src=x onerror=alert(1)>';
const FORMULA = '=HYPERLINK("x")';

const host = (name, number, x) => ({
  ...{ name, kind: 'host', x, y: 0 },
  ...{ ip: `10.0.0.${number}`, mac: `02:00:00:00:00:0${number}` },
});
/** In a row, with names of one length, so that the switch is in the middle of the map. */
const topology = {
  version: 1,
  nodes: [
    { ...host('left', 1, 0), functions: ['log'] },
    { name: MARKUP, kind: 'switch', label: FORMULA, x: 100, y: 0 },
    host('away', 2, 200),
  ],
  links: [
    { a: 'left', aPort: 1, b: MARKUP, bPort: 1, capacityBps: 100e6 },
    { a: 'away', aPort: 1, b: MARKUP, bPort: 2, capacityBps: 100e6 },
  ],
};
const policy = (rate) =>
  `[ web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 and udp.dst = 80 -> .* log .* ], min(web, ${rate})`;

/** The pixels of the map that have a colour of the theme: how many, and their middle. */
function painted(page, color) {
  return page.locator('section[aria-label=Map] canvas[aria-hidden]').evaluate((canvas, name) => {
    const wanted = getComputedStyle(canvas).getPropertyValue(`--${name}`);
    const rgba = [1, 3, 5].map((at) => parseInt(wanted.slice(at, at + 2), 16)).concat(255);
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let [count, x, y] = [0, 0, 0];
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (rgba.some((value, part) => data[4 * pixel + part] !== value)) continue;
      [count, x, y] = [count + 1, x + (pixel % width), y + Math.floor(pixel / width)];
    }
    return { count, x: x / count, y: y / count };
  }, color);
}

test('the map shows paths, load and bottlenecks, by mouse and by keyboard', async ({
  page,
  request,
  workbench,
}) => {
  const data = { name: MARKUP, topology, policy: policy('30Mbps') };
  const { id } = await (await request.post('/api/v1/networks', { data })).json();
  await page.goto(`/networks/${id}`);
  const map = page.getByRole('img', { name: /^Map:/ });
  const tooltip = page.getByRole('tooltip');
  const count = async (color) => (await painted(page, color)).count;

  await expect(map).toHaveAccessibleDescription(
    `Path: left to ${MARKUP}, ${MARKUP} to away. Functions: log at left.`,
  );
  const { width, height } = await map.boundingBox();
  const row = height / 2 - 13;

  await test.step('names stay text in tooltips, and a click picks a part', async () => {
    await map.hover({ position: { x: width / 2, y: row } });
    await expect(tooltip.getByRole('paragraph')).toContainText([MARKUP, FORMULA, '2 links']);
    await expect(page.locator('img[src=x]')).toHaveCount(0);
    await map.click({ position: { x: width / 2 + 60, y: row } });
    await expect(page).toHaveURL(/link=1/);
    await map.press('Escape');
    await expect(page).not.toHaveURL(/link=/);
  });

  await test.step('each direction has its own reservation and load', async () => {
    expect(await count('load')).toBe(0);
    await workbench.deploy('simulator', 1);
    await workbench.startFlow({ src: 'left', dst: 'away', protocol: 'UDP', port: 80, mbps: 60 });
    await map.hover({ position: { x: width / 2 + 60, y: row } });
    await expect(tooltip.getByRole('row')).toHaveText([
      'ReservedSimulated',
      `→ ${MARKUP}none0 bps`,
      '→ away30 Mbps60 Mbps',
    ]);
    // Traffic that goes right is drawn below the links.
    await expect.poll(async () => (await painted(page, 'load')).y).toBeGreaterThan(row + 4);
    await expectAccessible(page);
  });

  await test.step('the keyboard moves the map', async () => {
    const middle = async () => (await painted(page, 'accent')).x;
    await expect.poll(() => count('accent')).toBeGreaterThan(0);
    const before = await middle();
    await map.press('ArrowLeft');
    await expect.poll(middle).toBeCloseTo(before + 60, -1);
    await map.press('0');
    await expect.poll(middle).toBeCloseTo(before, -1);
  });

  await test.step('guarantees that do not fit are drawn as a bottleneck', async () => {
    expect(await count('bad')).toBe(0);
    await workbench.write(policy('300Mbps'), 2);
    await expect(map).toHaveAccessibleDescription(/^Bottleneck: /);
    await expect.poll(() => count('bad')).toBeGreaterThan(100);
  });

  await test.step('the palette runs commands, and gives the focus back', async () => {
    const palette = page.getByRole('dialog', { name: 'Commands' });
    await page.keyboard.press('ControlOrMeta+k');
    await expect(palette.getByRole('option', { name: 'Go to Draw' })).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.type('dark theme');
    await page.keyboard.press('Enter');
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
    await expect(workbench.editor).toBeFocused();

    await page.goto('/keys');
    await page.getByRole('button', { name: 'Commands' }).click();
    await page.keyboard.type('onerror');
    await expect(palette.getByRole('option')).toHaveText([`Open ${MARKUP}`]);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(MARKUP);
  });
});

test('markup that did get into a page could run nothing', async ({ page, expectedErrors }) => {
  expectedErrors.push(/Content Security Policy/, /404/);
  await page.goto('/no-such-page');
  await expect(page.getByText('There is no such page')).toBeVisible();
  await expectAccessible(page);
  const blocked = await page.evaluate(async () => {
    const violation = new Promise((resolve) =>
      addEventListener('securitypolicyviolation', resolve),
    );
    document.body.insertAdjacentHTML(
      'beforeend',
      '<img src="data:," onerror="document.title = 1">',
    );
    return (await violation).effectiveDirective;
  });
  expect(blocked).toBe('script-src-attr');
  await expect(page).toHaveTitle('Merlin');
});

test('a large network with no coordinates is laid out by a worker', async ({ page, request }) => {
  const nodes = Array.from({ length: 210 }, (_, index) => ({ name: `s${index}`, kind: 'switch' }));
  const links = nodes.slice(1).map(({ name }, index) => ({ a: name, b: `s${index >> 1}` }));
  const data = { name: 'Tree', topology: { nodes, links } };
  const { id } = await (await request.post('/api/v1/networks', { data })).json();
  await page.goto(`/networks/${id}`);
  await expect.poll(async () => (await painted(page, 'muted')).count).toBeGreaterThan(1000);
});
