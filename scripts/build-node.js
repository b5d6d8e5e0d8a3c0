// Generates the database client, and bundles everything that runs outside Next.js into dist/.
import { build } from 'esbuild';
import { buildIfStale, ROOT, run, tool } from './support.js';

buildIfStale('lib/store/generated/.stamp', ['prisma/schema.prisma', 'package-lock.json'], () => {
  run(process.execPath, [tool('prisma'), 'generate', '--no-hints'], {
    // Prisma would download its migration engine, which it does not use here. Any file will do.
    env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
});

await build({
  absWorkingDir: ROOT,
  entryPoints: {
    merlin: 'cli/main.ts',
    process: 'worker/process.ts',
    'compile-thread': 'worker/compile/thread.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
