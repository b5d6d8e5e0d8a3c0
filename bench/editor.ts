import type { Page } from '@playwright/test';
import type { Example, Network } from '@/lib/api/types';
import { SHORT_PAUSE_MS } from '@/components/workbench/editor/text-draft';
import { withBrowser } from './browser';
import type { Server } from './deploy/server';
import { formatMs, median, type Table } from './measure';

const LINES = 500;
const KEYSTROKES = 40;
const EDITS = 12;
const PATIENCE_MS = 60_000;

/** It holds when some element that matches has the text or, with no text, when none matches. */
interface Shown {
  selector: string;
  text?: string;
}

/** From the next key press to the end of the frame that first shows what is expected. */
async function timeKey(page: Page, key: string, shown: Shown): Promise<number> {
  const watch = await page.evaluateHandle(
    ({ selector, text, patienceMs }) => {
      const isShown = (): boolean => {
        const found = Array.from(document.querySelectorAll(selector), (each) => each.textContent);
        return text === undefined ? found.length === 0 : found.some((each) => each.includes(text));
      };
      if (isShown()) throw new Error(`${selector} shows the outcome before the key is pressed`);
      let pressed = NaN;
      addEventListener('keydown', (event) => (pressed = event.timeStamp), {
        capture: true,
        once: true,
      });
      const ms = new Promise<number>((resolve, reject) => {
        setTimeout(() => reject(new Error(`${selector} never showed ${text}`)), patienceMs);
        const look = (): void => {
          // A task that is queued in a frame runs once that frame has been painted.
          if (isShown()) setTimeout(() => resolve(performance.now() - pressed));
          else requestAnimationFrame(look);
        };
        requestAnimationFrame(look);
      });
      return { ms };
    },
    { ...shown, patienceMs: PATIENCE_MS },
  );
  await page.keyboard.press(key);
  return watch.evaluate(({ ms }) => ms);
}

/** Saved and compiled, so that one measurement does not run into the next. */
async function settle(page: Page): Promise<void> {
  const timeout = PATIENCE_MS;
  await page.getByText('Saved as revision').waitFor({ timeout });
  const status = page.getByRole('status', { name: 'Compilation' });
  await status.getByText(/^(Compiled|Optimal|Feasible)$/).waitFor({ timeout });
}

async function open(page: Page, server: Server, network: object): Promise<void> {
  const { id } = await server.call<Network>('POST', 'networks', network);
  await page.goto(`/networks/${id}`);
  await settle(page);
  await page.getByRole('button', { name: 'Find and replace' }).waitFor();
}

/** Leaves the cursor just after the text. */
async function goPast(page: Page, text: string): Promise<void> {
  await page.getByRole('button', { name: 'Find and replace' }).click();
  await page.getByRole('textbox', { name: 'Find' }).fill(text);
  for (const key of ['Enter', 'Escape', 'ArrowRight']) await page.keyboard.press(key);
}

/** A statement for a pair and a port on each line, every fifth by way of a function. A tenth have caps. */
function longPolicy({ topology }: Example): string {
  const hosts = topology.nodes.filter(({ kind }) => kind === 'host');
  const caps = Array.from({ length: LINES / 10 }, (_, index) => `max(s${9 * index}, 10Mbps)`);
  const statements = Array.from({ length: LINES - caps.length - 1 }, (_, index) => {
    const src = index % hosts.length;
    const dst = (src + 1 + Math.floor(index / hosts.length)) % hosts.length;
    const pair = `ip.src = ${hosts[src].ip} and ip.dst = ${hosts[dst].ip}`;
    return `s${index} : ${pair} and tcp.dst = ${1000 + index} -> ${index % 5 ? '.*' : '.* dpi .*'}`;
  });
  return `[ ${[...statements, 'rest : true -> .*'].join(' ;\n  ')} ],\n${caps.join('\nand ')}`;
}

/** Misspells a function in the middle of the policy, and mends it, by turns. */
async function timeDiagnostics(page: Page): Promise<{ appears: number[]; goes: number[] }> {
  await goPast(page, 'tcp.dst = 1250 -> .* dpi');
  const selector = '.cm-lintRange-error';
  const [appears, goes]: number[][] = [[], []];
  for (let round = 0; round < KEYSTROKES / 2; round++) {
    const letter = String.fromCharCode(97 + round);
    appears.push(await timeKey(page, letter, { selector, text: `dpi${letter}` }));
    goes.push(await timeKey(page, 'Backspace', { selector }));
  }
  return { appears, goes };
}

/** Sends the web traffic past one monitor and then the other, by changing one digit. */
async function timePaths(page: Page): Promise<number[]> {
  await goPast(page, '.* firewall');
  await page.keyboard.insertText(' .* monitor1');
  await page
    .getByRole('list', { name: 'Path' })
    .getByText('monitor1')
    .waitFor({ timeout: PATIENCE_MS });
  const times: number[] = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    await settle(page);
    await page.keyboard.press('Shift+ArrowLeft');
    const digit = `${1 + (edit % 2)}`;
    times.push(
      await timeKey(page, digit, { selector: '[aria-label=Path] li', text: `monitor${digit}` }),
    );
  }
  return times;
}

const row = (what: string, times: number[]): string[] => [
  what,
  `${times.length}`,
  ...[median(times), Math.max(...times)].map(formatMs),
];

export function benchEditor(): Promise<Table> {
  return withBrowser(async ({ server, newPage }) => {
    const { examples } = await server.call<{ examples: Example[] }>('GET', 'examples');
    const campus = examples.find(({ id }) => id === 'stanford')!;
    const page = await newPage();
    await open(page, server, { exampleId: campus.id });
    const paths = await timePaths(page);
    await open(page, server, {
      name: 'Long',
      topology: campus.topology,
      policy: longPolicy(campus),
    });
    const { appears, goes } = await timeDiagnostics(page);
    return {
      header: ['From, to', 'Runs', 'Median', 'Slowest'],
      rows: [
        row(`A keystroke, to its error underlined, in ${LINES} lines`, appears),
        row(`A keystroke, to the underline gone, in ${LINES} lines`, goes),
        row('The last keystroke, to the new path on the Stanford campus', paths),
        row(
          `The same, from the end of the ${SHORT_PAUSE_MS} ms pause`,
          paths.map((ms) => ms - SHORT_PAUSE_MS),
        ),
      ],
    };
  });
}
