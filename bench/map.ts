import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { withBrowser } from './browser';
import { formatMs, median, type Table } from './measure';

const LATER_VISITS = 2;
const PAN_FRAMES = 90;
const ZOOM_STEPS = 6;
const DRAWN = '[role=img][aria-label^="Map: 754 switches"][aria-busy=false]';

type Figures = Record<string, number>;

/** The page's clock at the end of the frame that first shows the map in `place`. */
function whenDrawn(page: Page, place: string): Promise<number> {
  return page.evaluate(async (selector) => {
    const frame = (): Promise<number> => new Promise(requestAnimationFrame);
    const deadline = performance.now() + 15_000;
    while (!document.querySelector(selector)) {
      if ((await frame()) > deadline) throw new Error(`${selector} was never drawn`);
    }
    await frame();
    await frame();
    return performance.now();
  }, `${place} ${DRAWN}`);
}

function drop(page: Page, text: string): Promise<number> {
  return page.evaluate((content) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([content], 'Kdl.graphml'));
    const start = performance.now();
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    return start;
  }, text);
}

function pressImport(page: Page): Promise<number> {
  return page.evaluate(() => {
    document.querySelector<HTMLElement>('[role=dialog] [type=submit]')!.click();
    return performance.now();
  });
}

/** Drags the map in a circle, one move in each frame, and gives the times between the frames. */
async function pan(page: Page): Promise<number[]> {
  const map = page.locator(DRAWN);
  const { x, y, width, height } = (await map.boundingBox())!;
  const start = { x: x + width / 2, y: y + height / 2 };
  const before = await map.screenshot();
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  const times = await map.evaluate(
    async (element, { x, y, frames }) => {
      const stamps: number[] = [];
      for (let frame = 1; frame <= frames; frame++) {
        const angle = (1.8 * Math.PI * frame) / frames;
        const [clientX, clientY] = [x + 90 * Math.sin(angle), y + 90 * (1 - Math.cos(angle))];
        const move = new MouseEvent('mousemove', { clientX, clientY, buttons: 1, bubbles: true });
        element.querySelector('canvas')!.dispatchEvent(move);
        stamps.push(await new Promise<number>(requestAnimationFrame));
      }
      return stamps.slice(1).map((stamp, index) => stamp - stamps[index]);
    },
    { ...start, frames: PAN_FRAMES },
  );
  await page.mouse.up();
  if (before.equals(await map.screenshot())) throw new Error('the map did not move');
  return times;
}

function frameFigures(view: string, times: number[]): Figures {
  const sorted = times.toSorted((a, b) => a - b);
  return {
    [`Panning ${view}: median frame`]: median(sorted),
    [`Panning ${view}: 95th percentile`]: sorted[Math.floor(0.95 * sorted.length)],
    [`Panning ${view}: longest frame`]: sorted.at(-1)!,
  };
}

/** One visit with an empty cache. */
async function visit(page: Page, text: string): Promise<Figures> {
  await page.goto('/');
  await page.getByText('Stanford').first().waitFor();

  const dropped = await drop(page, text);
  const previewed = await whenDrawn(page, '[role=dialog]');
  const pressed = await pressImport(page);
  const opened = await whenDrawn(page, 'section[aria-label=Map]');

  await page.getByRole('status', { name: 'Compilation' }).getByText('Compiled').waitFor();
  const whole = await pan(page);
  await page.getByRole('button', { name: 'Zoom in' }).click({ clickCount: ZOOM_STEPS });
  const close = await pan(page);
  await page.context().close();
  return {
    'Drop to the map in the preview': previewed - dropped,
    'Import to the map in the workbench': opened - pressed,
    'Drop to the map in the workbench': opened - dropped,
    ...frameFigures('the whole map', whole),
    ...frameFigures('zoomed in', close),
  };
}

export async function benchMap(): Promise<Table> {
  const corpus = process.env.MERLIN_CORPUS;
  if (!corpus) return { skipped: 'MERLIN_CORPUS is not set' };
  const text = readFileSync(join(corpus, 'zoo/graphml/Kdl.graphml'), 'utf8');
  const visits: Figures[] = [];
  await withBrowser(async ({ newPage }) => {
    while (visits.length <= LATER_VISITS) visits.push(await visit(await newPage(), text));
  });
  const [first, ...later] = visits;
  return {
    header: ['Kdl', 'Server just started', 'Later visits'],
    rows: Object.entries(first).map(([what, ms]) => [
      what,
      formatMs(ms),
      formatMs(Math.max(...later.map((figures) => figures[what]))),
    ]),
  };
}
