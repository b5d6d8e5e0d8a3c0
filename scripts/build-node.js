// Generates the database client, and bundles everything that runs outside Next.js into dist/.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { buildSync } from 'esbuild';
import { buildIfStale, DIST_LISTING, ROOT, run, tool } from './support.js';

buildIfStale('lib/store/generated/.stamp', ['prisma/schema.prisma', 'package-lock.json'], () => {
  run(process.execPath, [tool('prisma'), 'generate', '--no-hints'], {
    // Prisma would download its migration engine, which it does not use here. Any file will do.
    env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
});

// Loading packages file by file would be much of each process's start, so all are bundled but these,
// which find files of their own. graphile-worker can load TypeScript, for a config that we never use.
const EXTERNAL = ['next', 'piscina', 'highs', 'typescript'];
// Bundled CommonJS still calls `require` for Node's own modules.
const REQUIRE = `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);`;

const inputs = [
  'cli',
  'lib',
  'library',
  'worker',
  'package.json',
  'package-lock.json',
  'scripts/build-node.js',
];
/** @type {import('esbuild').BuildOptions} */
const options = {
  absWorkingDir: ROOT,
  entryPoints: {
    merlin: 'cli/main.ts',
    library: 'library/index.ts',
    'library-compiler': 'library/compiler.ts',
    process: 'worker/process.ts',
    'check-thread': 'worker/deployer/check-thread.ts',
    'compile-thread': 'worker/compile/thread.ts',
    'compose-thread': 'worker/compile/tenants/compose-thread.ts',
    'study-thread': 'worker/compile/study-thread.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  external: EXTERNAL,
  // Its main file hides its imports from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  metafile: true,
  banner: { js: REQUIRE },
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
};

// Left alone when it is current, since a running server may be reading it.
buildIfStale('dist/.stamp', inputs, () => {
  const names = Object.keys(buildSync(options).metafile.outputs).map((path) => basename(path));
  writeFileSync(DIST_LISTING, JSON.stringify(names));
});
