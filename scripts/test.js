// `npm test`: sets up, runs every check, and ends with what failed and what was skipped.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BRIEF_RUN } from './brief-run.js';
import { setUp } from './set-up.js';
import { readJson, start, tool } from './support.js';
import { hasProgram, missingPackages } from './system-packages.js';

/** Two such files fill two cores. More would only keep their servers polling for longer. */
const SIDE_BY_SIDE = ['--fileParallelism', '--maxWorkers=2'];

const installing = start(process.execPath, ['scripts/install-system-packages.js']);
setUp();
await installing;
// Only installing needs them, and each of the tests' hundreds of processes would parse them all.
delete process.env.NODE_EXTRA_CA_CERTS;
const reports = mkdtempSync(join(tmpdir(), 'merlin-reports-'));
// Tells the tests that all is built, and where they may keep what they share.
process.env.TEST_RUN_FOLDER = reports;
const results = [];
const spareOutputs = [];

/** `countSkipped` reads the JSON report that the step wrote. */
async function step(name, args, { env, spare, countSkipped } = {}) {
  const title = `\n== ${name}`;
  if (!spare) console.log(title);
  const started = performance.now();
  const { passed, output } = await start(process.execPath, args, { env, spare });
  if (spare) spareOutputs.push(`${title}\n${output}`);
  const report = reportOf(name);
  const skipped = countSkipped && existsSync(report) ? countSkipped(readJson(report)) : 0;
  const seconds = Math.round((performance.now() - started) / 1000);
  const note = `${seconds} s${skipped > 0 ? `, ${skipped} skipped` : ''}`;
  results.push({ name, passed, skipped, note });
}

function reportOf(name) {
  return join(reports, `${name}.json`);
}

function vitest(name, flags, spare) {
  const reporters = ['--reporter=default', '--reporter=json'];
  const args = ['run', ...flags, ...reporters, '--outputFile', reportOf(name)];
  return step(name, [tool('vitest'), ...args], {
    spare,
    countSkipped: (report) => report.numPendingTests + report.numTodoTests,
  });
}

function playwright(name, flags) {
  const args = [tool('@playwright/test', 'playwright'), 'test', '--reporter=list,json', ...flags];
  return step(name, args, {
    env: { PLAYWRIGHT_JSON_OUTPUT_FILE: reportOf(name) },
    countSkipped: (report) => report.stats.skipped,
  });
}

async function hasBrowser() {
  const { chromium } = await import('@playwright/test');
  const chosen = process.env.MERLIN_CHROMIUM || chromium.executablePath();
  return (
    existsSync(chosen) ||
    ['chromium-headless-shell', 'chromium', 'chromium-browser'].some(hasProgram)
  );
}

async function runChecks() {
  const spare = true;
  await vitest('unit', ['--project=unit*'], spare);
  await step('lint', [...BRIEF_RUN, tool('eslint'), '.'], { spare });
  // This front end checks the same files in two thirds of the time.
  const format = ['--experimental-cli', '--no-parallel', '--no-cache', '--check', '.'];
  await step('format', [...BRIEF_RUN, tool('prettier'), ...format], { spare });
  const types = ['--noEmit', '--incremental', 'false'];
  await step('types', [...BRIEF_RUN, tool('typescript', 'tsc'), ...types], { spare });
}

async function runSystems() {
  await step('pages', ['scripts/build-pages.js']);
  await vitest('service', ['--project=service', '--project=devices', ...SIDE_BY_SIDE]);
  // These measure real traffic, so they go one at a time.
  await vitest('lab', ['--project=lab']);
  if (await hasBrowser()) {
    await playwright('stories', ['--project=stories']);
    await playwright('browser', ['--project=dashboard', '--workers=2']);
  } else {
    const note = 'all skipped: install Chromium, or run `npx playwright install chromium`';
    results.push({ name: 'browser', passed: true, skipped: Infinity, note });
  }
}

// Tests of servers and real traffic mostly wait, and the rest runs in the time that they leave idle.
await Promise.all([runSystems(), runChecks()]);
for (const output of spareOutputs) console.log(output);
rmSync(reports, { recursive: true });

console.log('\n== summary');
for (const { name, passed, skipped, note } of results) {
  const verdict = !passed ? 'FAILED' : skipped > 0 ? 'skips' : 'ok';
  console.log(`${name.padEnd(8)} ${verdict.padEnd(7)} ${note}`);
}
const anySkipped = results.some(({ skipped }) => skipped > 0);
if (anySkipped) {
  const missing = missingPackages();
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
