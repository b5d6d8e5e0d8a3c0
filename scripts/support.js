// Shared by the scripts. They run before anything is installed, so this imports only from Node.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** The names of the files that the last build put in dist/. */
export const DIST_LISTING = join(ROOT, 'dist', '.listing.json');

const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: '1', CHECKPOINT_DISABLE: '1' };

const optionsOf = (env, stdio) => ({
  cwd: ROOT,
  stdio,
  env: { ...process.env, ...NO_TELEMETRY, ...env },
});

/** Runs a program in the project's root, and says whether it succeeded. */
export function attempt(program, args, { env, stdio = 'inherit' } = {}) {
  const options = optionsOf(env, stdio);
  const { status, error } = spawnSync(program, args, options);
  if (error) console.error(`cannot run ${program}: ${error.message}`);
  return status === 0;
}

/** Like `attempt`, without waiting. A `spare` program gets only idle time, and prints when it ends. */
export function start(program, args, { env, spare = false } = {}) {
  const child = spawn(
    program,
    args,
    optionsOf(env, spare ? ['ignore', 'pipe', 'pipe'] : 'inherit'),
  );
  if (spare && child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  const output = [];
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (data) => output.push(data));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ passed: false, output: error.message }));
    child.on('close', (status) =>
      resolve({ passed: status === 0, output: Buffer.concat(output).toString() }),
    );
  });
}

/** Ends this script if the program fails. */
export function run(program, args, options) {
  if (!attempt(program, args, options)) process.exit(1);
}

/** The script behind a command of an installed package. */
export function tool(packageName, command = packageName) {
  const folder = join(ROOT, 'node_modules', packageName);
  const { bin } = readJson(join(folder, 'package.json'));
  return join(folder, typeof bin === 'string' ? bin : bin[command]);
}

export function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Builds unless the stamp file shows a finished build of the same inputs. Tests are no input. */
export function buildIfStale(stampPath, inputs, build) {
  const hash = createHash('sha256');
  for (const path of inputs.flatMap(filesUnder)) {
    hash.update(`${path}\0`).update(readFileSync(join(ROOT, path)));
  }
  const digest = hash.digest('hex');
  const stamp = join(ROOT, stampPath);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(stamp, { force: true });
  build();
  writeFileSync(stamp, digest);
}

export function filesUnder(path) {
  if (/\.test\.tsx?$|[\\/](testing$|\.)/.test(path)) return [];
  const entry = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!entry?.isDirectory()) return entry ? [path] : [];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}
