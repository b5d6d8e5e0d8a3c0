import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const MERLIN = ['--import', 'tsx', join(import.meta.dirname, '../main.ts')];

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
