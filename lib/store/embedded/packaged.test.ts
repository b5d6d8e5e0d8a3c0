import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '@/worker/testing/processes';
import { packagedPostgres } from './packaged';

const LINK = { source: 'native/lib/libpq.so.5.18', target: 'native/lib/libpq.so.5' };

/** The package as npm leaves it when it skips install scripts. */
async function unpacked() {
  const root = temporaryFolder(onTestFinished);
  chmodSync(root, 0o755);
  const [installed, cache] = [join(root, 'package'), join(root, 'cache')];
  for (const name of ['bin', 'lib'])
    mkdirSync(join(installed, 'native', name), { recursive: true });
  writeFileSync(join(installed, 'package.json'), '{ "version": "18.7.0" }');
  writeFileSync(join(installed, 'native/bin/postgres'), '#!/bin/sh\n', { mode: 0o755 });
  writeFileSync(join(installed, 'native/pg-symlinks.json'), JSON.stringify([LINK]));
  writeFileSync(join(installed, LINK.source), 'library');
  return { installed, cache, postgres: await packagedPostgres(installed, cache) };
}

it('makes missing links in a copy, and leaves the package alone', async () => {
  const { installed, cache, postgres } = await unpacked();
  const bin = await postgres.prepare();
  expect(bin).toBe(join(cache, 'postgres-18.7.0/bin'));
  expect(readFileSync(join(bin, '../lib/libpq.so.5'), 'utf8')).toBe('library');
  expect(existsSync(join(installed, LINK.target))).toBe(false);
  expect(await postgres.prepare()).toBe(bin);
});

it('runs a complete package in place', async () => {
  const { installed, cache, postgres } = await unpacked();
  symlinkSync('libpq.so.5.18', join(installed, LINK.target));
  expect(await postgres.prepare()).toBe(join(installed, 'native/bin'));
  expect(existsSync(cache)).toBe(false);
});
