// Builds the pages and the API routes, unless that is already done for these sources.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale, readJson, ROOT, run, tool } from './support.js';

const configs = readdirSync(ROOT).filter((name) => /^(next|postcss)\.config\./.test(name));
const inputs = ['app', 'components', 'examples', 'lib', 'package-lock.json', ...configs.sort()];

const output = process.env.MERLIN_NEXT_DIR || '.next';

buildIfStale(join(output, 'stamp'), inputs, () => {
  console.error('Building the pages. This happens once, and again when their sources change.');
  // It lists every route on its standard output, and any fault on its standard error.
  const stdio = ['ignore', 'ignore', 'inherit'];
  run(process.execPath, [tool('next'), 'build'], { env: { NODE_ENV: 'production' }, stdio });
  forgetBuildFolder(join(ROOT, output, 'required-server-files.json'));
});

/** Next.js records where it built. A server goes by its own folder, and a package should not tell. */
function forgetBuildFolder(path) {
  const manifest = readJson(path);
  const { config } = manifest;
  manifest.appDir = config.outputFileTracingRoot = config.repoRoot = config.turbopack.root = '.';
  writeFileSync(path, JSON.stringify(manifest));
}
