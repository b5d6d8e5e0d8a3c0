// Builds the pages and the API routes, unless that is already done for these sources.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale, ROOT, run, tool } from './support.js';

const configs = readdirSync(ROOT).filter((name) => /^(next|postcss)\.config\./.test(name));
const inputs = ['app', 'components', 'examples', 'lib', 'package-lock.json', ...configs.sort()];

buildIfStale(join(process.env.MERLIN_NEXT_DIR || '.next', 'stamp'), inputs, () => {
  console.error('Building the pages. This happens once, and again when their sources change.');
  // It lists every route on its standard output, and any fault on its standard error.
  const stdio = ['ignore', 'ignore', 'inherit'];
  run(process.execPath, [tool('next'), 'build'], { env: { NODE_ENV: 'production' }, stdio });
});
