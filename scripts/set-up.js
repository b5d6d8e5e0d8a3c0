import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT, run } from './support.js';

/** Takes a fresh or changed checkout to a working dist/merlin.js. */
export function setUp() {
  requireNode();
  if (!isInstalled()) {
    console.error('Installing packages.');
    const verb = existsSync(join(ROOT, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
    // No package needs its install script, and Prisma's would download an engine that we never use.
    const args = [...verb, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
    // A tool of Prisma's that we never run asks for a newer Node, and npm would warn of it.
    args.push('--loglevel=error');
    // Where npm is a batch file, only its script can be run without a shell.
    const npm = process.env.npm_execpath;
    if (npm?.endsWith('npm-cli.js')) run(process.execPath, [npm, ...args]);
    else run('npm', args);
  }
  run(process.execPath, ['scripts/build-node.js']);
}

function requireNode() {
  const least = readJson(join(ROOT, 'package.json')).engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(least, 'en', { numeric: true }) >= 0) return;
  console.error(`Merlin needs Node.js ${least} or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

/** npm writes its own record last, so an install that was cut short does not count. */
function isInstalled() {
  const record = join(ROOT, 'node_modules', '.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson(join(ROOT, 'package-lock.json')).packages).every(
    ([path, { version, optional }]) =>
      path === '' || (installed[path] ? installed[path].version === version : optional),
  );
}
