// `npm run bench`: bundles the benchmarks as the product is bundled, so that they time the same code.
import { join } from 'node:path';
import { setUp } from './set-up.js';
import { attempt } from './support.js';

setUp();
const { build } = await import('esbuild');
const root = join(import.meta.dirname, '..');
await build({
  absWorkingDir: root,
  entryPoints: ['bench/main.ts', 'bench/paper-mip.ts'],
  outdir: '.bench',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  logLevel: 'warning',
});
process.exit(
  attempt(process.execPath, [join(root, '.bench/main.js'), ...process.argv.slice(2)]) ? 0 : 1,
);
