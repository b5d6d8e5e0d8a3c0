// Makes the checkout ready to be packed: both builds are current, and dist/ holds nothing else.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { notices } from './notices.js';
import { setUp } from './set-up.js';
import { DIST_LISTING, readJson, ROOT, run } from './support.js';

setUp();
run(process.execPath, ['scripts/build-pages.js'], { env: { MERLIN_NEXT_DIR: '' } });

// A build leaves the chunks of earlier ones, which a running server may yet load.
const current = new Set(readJson(DIST_LISTING));
for (const name of readdirSync(join(ROOT, 'dist'))) {
  if (name.startsWith('.') || current.has(name)) continue;
  rmSync(join(ROOT, 'dist', name), { recursive: true, force: true });
}
writeFileSync(join(ROOT, 'dist', 'NOTICES.txt'), notices());
