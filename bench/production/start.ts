import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { becomeAdministrator } from '@/worker/testing/accounts';
import { formatMs, median, type Table, timed } from '../measure';

const ENTRY = join(import.meta.dirname, '../dist/merlin.js');
const RUNS = 7;

/** From the command until `health` has answered 200, and until the home page has been served too. */
async function startOnce(dataDir: string): Promise<{ ready: number; page: number }> {
  const began = performance.now();
  const child = spawn(process.execPath, [ENTRY, 'serve', '--port', '0', '--data-dir', dataDir], {
    env: { ...process.env, DATABASE_URL: '' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  try {
    let printed = '';
    for await (const text of child.stdout
      .setEncoding('utf8')
      .iterator({ destroyOnReturn: false })) {
      if ((printed += text).includes('ready at')) break;
    }
    const url = /ready at (\S+)/.exec(printed)?.[1];
    if (!url || !(await fetch(`${url}/api/v1/health`)).ok) throw new Error('it did not start');
    const ready = performance.now() - began;
    const { cookie } = await becomeAdministrator(url, printed);
    await (await fetch(url, { headers: { cookie } })).text();
    return { ready, page: performance.now() - began };
  } finally {
    child.kill('SIGTERM');
    await exited;
  }
}

export async function benchStart(): Promise<Table> {
  const dataDir = mkdtempSync(join(tmpdir(), 'merlin-bench-'));
  const first = await startOnce(dataDir);
  const [warm, bare] = [[] as (typeof first)[], [] as number[]];
  for (let run = 0; run < RUNS; run++) {
    warm.push(await startOnce(dataDir));
    bare.push((await timed(() => once(spawn(process.execPath, [ENTRY, '--version']), 'exit'))).ms);
  }
  rmSync(dataDir, { recursive: true });
  const rows = Object.entries({
    '`merlin --version`, as a baseline': bare,
    'First start, which makes the database': [first.ready],
    'Warm start, to ready': warm.map(({ ready }) => ready),
    'Warm start, to signed in with a page': warm.map(({ page }) => page),
  }).map(([what, times]) => [
    what,
    `${times.length}`,
    ...[median(times), Math.max(...times)].map(formatMs),
  ]);
  return { header: ['What', 'Runs', 'Median', 'Slowest'], rows };
}
