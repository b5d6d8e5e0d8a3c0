import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { ROOT } from '@/worker/paths';
import { eventually } from '@/worker/testing/processes';

export const run = promisify(execFile);

/** Installs Merlin in a new project, as its only dependency: from a tarball, or from `git`. */
export async function install(project, source) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const npm = (cwd, ...args) => run('npm', [...args, '--loglevel=error'], { cwd });
  const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
  if (source === 'git') return npm(project, 'install', ...flags, `git+${pathToFileURL(ROOT)}`);
  const { stdout } = await npm(ROOT, 'pack', '--pack-destination', dirname(project));
  // They are most of the bytes, and a machine that has Postgres needs none of them.
  await npm(
    project,
    'install',
    ...flags,
    '--omit=optional',
    `../${stdout.trim().split('\n').at(-1)}`,
  );
}

export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => lstatSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll('\\', '/'));
}

/** Whatever was made, changed or removed under a folder since a moment. */
export function changedSince(folder, moment) {
  return ['.', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })].filter(
    (path) => lstatSync(join(folder, path)).mtimeMs > moment,
  );
}

/** Someone with a new home and none of our settings. With an id, not the one who runs the tests. */
export function userAt(home, id?) {
  mkdirSync(home, { mode: 0o700 });
  const ids = id === undefined ? {} : { uid: id, gid: id };
  if (id !== undefined) chownSync(home, id, id);
  let node = process.execPath;
  // It may be in root's own home.
  if (spawnSync(node, ['--version'], { ...ids, cwd: home }).status !== 0) {
    copyFileSync(node, (node = join(home, 'node')));
    chmodSync(node, 0o755);
  }
  const { PATH, MERLIN_POSTGRES_BIN } = process.env;
  const env = { PATH, MERLIN_POSTGRES_BIN, HOME: home, MERLIN_LAB: 'off' };
  return { home, node, options: { ...ids, env, cwd: home } };
}

/** Runs `merlin serve` until the test ends, if it is not stopped before. */
export async function serve(command, { node, options }) {
  const child = spawn(node, [command, 'serve', '--port', '0'], options);
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (printed += data));
  const ended = once(child, 'close');
  async function stop() {
    child.kill();
    return { status: (await ended)[0], printed };
  }
  onTestFinished(async () => void (await stop()));
  await Promise.race([ended, eventually(() => expect(printed).toContain('ready at'), 90_000)]);
  expect(printed).toContain('ready at');
  return { url: /ready at (\S+)/.exec(printed)[1], printed, stop };
}
