import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { ROOT } from '@/worker/paths';
import { build } from '@/worker/testing/processes';

build('node');

export const MERLIN = [join(ROOT, 'dist/merlin.js')];

export const merlin = (...args) =>
  spawnSync(process.execPath, [...MERLIN, ...args], { encoding: 'utf8', maxBuffer: Infinity });

/** Gives a function that writes a file and returns its path. The files go when the tests end. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'merlin-cli-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
