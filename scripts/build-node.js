// Bundles everything that runs outside Next.js into dist/.
import { build } from 'esbuild';

await build({
  absWorkingDir: `${import.meta.dirname}/..`,
  entryPoints: { merlin: 'cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
