// `npm test`: sets up, runs every check, and ends with what failed and what was skipped.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setUp } from './set-up.js';
import { attempt, readJson, tool } from './support.js';
import { ensureSystemPackages, hasProgram } from './system-packages.js';

setUp();
const missing = ensureSystemPackages();
const reports = mkdtempSync(join(tmpdir(), 'merlin-reports-'));
const results = [];

/** `countSkipped` reads the JSON report that the step wrote. */
function step(name, args, { env, countSkipped } = {}) {
  console.log(`\n== ${name}`);
  const started = performance.now();
  const passed = attempt(process.execPath, args, { env });
  const report = reportOf(name);
  const skipped = countSkipped && existsSync(report) ? countSkipped(readJson(report)) : 0;
  const seconds = Math.round((performance.now() - started) / 1000);
  const note = `${seconds} s${skipped > 0 ? `, ${skipped} skipped` : ''}`;
  results.push({ name, passed, skipped, note });
}

function reportOf(name) {
  return join(reports, `${name}.json`);
}

function vitest(project) {
  const reporters = ['--reporter=default', '--reporter=json'];
  const args = ['run', '--project', project, ...reporters, '--outputFile', reportOf(project)];
  step(project, [tool('vitest'), ...args], {
    countSkipped: (report) => report.numPendingTests + report.numTodoTests,
  });
}

async function hasBrowser() {
  const { chromium } = await import('@playwright/test');
  const chosen = process.env.MERLIN_CHROMIUM || chromium.executablePath();
  return existsSync(chosen) || ['chromium', 'chromium-browser'].some(hasProgram);
}

step('lint', [tool('eslint'), '.']);
step('format', [tool('prettier'), '--check', '.']);
step('types', [tool('typescript', 'tsc'), '--noEmit']);
vitest('unit');
step('pages', ['scripts/build-pages.js']);
vitest('service');
vitest('lab');
if (await hasBrowser()) {
  step('browser', [tool('@playwright/test', 'playwright'), 'test', '--reporter=list,json'], {
    env: { PLAYWRIGHT_JSON_OUTPUT_FILE: reportOf('browser') },
    countSkipped: (report) => report.stats.skipped,
  });
} else {
  const note = 'all skipped: install Chromium, or run `npx playwright install chromium`';
  results.push({ name: 'browser', passed: true, skipped: Infinity, note });
}
rmSync(reports, { recursive: true });

console.log('\n== summary');
for (const { name, passed, skipped, note } of results) {
  const verdict = !passed ? 'FAILED' : skipped > 0 ? 'skips' : 'ok';
  console.log(`${name.padEnd(8)} ${verdict.padEnd(7)} ${note}`);
}
const anySkipped = results.some(({ skipped }) => skipped > 0);
if (anySkipped) {
  if (missing.length > 0) console.log(`Missing, by Debian's names: ${missing.join(', ')}.`);
  if (process.platform !== 'linux' || process.getuid() !== 0) {
    console.log('The tests of the lab need root on Linux.');
  }
  if (!process.env.MERLIN_CORPUS) console.log('The tests of public files need MERLIN_CORPUS.');
  if (!process.env.MERLIN_PAPER)
    console.log("The tests of the paper's listings need MERLIN_PAPER.");
}
const skipsFail = anySkipped && process.env.CI === 'true';
if (skipsFail) console.log('With CI=true, a skipped test fails the run.');
process.exit(skipsFail || results.some(({ passed }) => !passed) ? 1 : 0);
