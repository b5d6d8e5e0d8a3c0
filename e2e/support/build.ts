import { execFileSync } from 'node:child_process';
import { ROOT } from './server';

/** Builds whatever is stale before the first test, so that no test's time goes to it. */
export default function build() {
  for (const script of ['scripts/build-node.js', 'scripts/build-pages.js']) {
    execFileSync(process.execPath, [script], { cwd: ROOT, stdio: 'inherit' });
  }
}
