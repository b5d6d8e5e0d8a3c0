import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { identify } from '@/lib/lab/processes';
import { ROOT } from '../paths';

/** Tries until `check` passes, less often as the wait grows: most tries cost a server a request. */
export async function eventually<T>(check: () => T | Promise<T>, timeout = 30_000): Promise<T> {
  const started = performance.now();
  for (;;) {
    try {
      return await check();
    } catch (error) {
      const waited = performance.now() - started;
      if (waited > timeout) throw error;
      await sleep(Math.min(80 + waited / 3, 500));
    }
  }
}

/** `npm test` has built everything already. */
export function build(...parts: ('node' | 'pages')[]) {
  if (process.env.TEST_RUN_FOLDER) return;
  for (const part of parts) execFileSync(process.execPath, [`${ROOT}/scripts/build-${part}.js`]);
}

/** `cleanUp` is `afterAll` or `onTestFinished`. */
export function temporaryFolder(cleanUp: (remove: () => void) => void) {
  const folder = mkdtempSync(join(tmpdir(), 'merlin-test-'));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export type Command = ReturnType<typeof merlin>;

/** Starts the built command. It never sees the developer's own database, and has no lab. */
export function merlin(args: string[], env = {}) {
  const child = spawn(process.execPath, [join(ROOT, 'dist/merlin.js'), ...args], {
    env: { ...process.env, DATABASE_URL: '', MERLIN_LAB: 'off', ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  // The pipes close only when the command's own children have ended too.
  const ended = new Promise((resolve) => {
    child.on('close', (status) => resolve({ status, ...output }));
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { pid: child.pid!, output, ended, stop };
}

function processTable() {
  const table = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], {
    encoding: 'utf8',
  });
  return [...table.matchAll(/^ *(\d+) +(\d+) +([^Z\s]\S*) +(.*)$/gm)].map((row) => ({
    pid: Number(row[1]),
    parent: Number(row[2]),
    command: row[4],
  }));
}

export const childrenOf = (pid: number) => processTable().filter(({ parent }) => parent === pid);
export const isRunning = (pid: number) =>
  process.platform === 'linux'
    ? identify(pid) !== undefined
    : processTable().some((row) => row.pid === pid);
