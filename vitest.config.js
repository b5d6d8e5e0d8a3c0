import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BRIEF_RUN } from './scripts/brief-run.js';

const root = import.meta.dirname;
const FOLDERS = ['app', 'bench', 'cli', 'components', 'examples', 'lib', 'worker'];
const NOT_TESTS = ['node_modules/**', '.next*/**', 'e2e/**'];
const LAB = '**/*.lab.test.ts';
const SERVICE = '**/*.service.test.ts';

/** Lab tests that a busy machine only slows, so that `npm test` can run them beside others. */
const DEVICES = [
  'cli/lab.lab.test.ts',
  'lib/deploy/drivers/*.lab.test.ts',
  'lib/devices/**/*.lab.test.ts',
  'worker/agent/agent.lab.test.ts',
  'worker/deployer/deployer.lab.test.ts',
  'worker/scale-out.lab.test.ts',
];

/** Unit tests that replace a module, a method or the clock, which no other file may see. */
const mocking = FOLDERS.flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((path) => /(?<!\.lab|\.service)\.test\.ts$/.test(path))
    .map((path) => join(folder, path).replaceAll(sep, '/'))
    .filter((path) => /\bvi\s*\.(?!fn|waitFor)/.test(readFileSync(join(root, path), 'utf8'))),
);

const project = (name, include, exclude, settings) => ({
  resolve: { alias: { '@': root } },
  test: { name, include, exclude: [...NOT_TESTS, ...exclude], ...settings },
});

// `npm test` gives these only the time that other tests leave idle.
const unit = { testTimeout: 300_000, hookTimeout: 300_000 };
// One file at a time, since any of them may have to build the server first.
const system = { fileParallelism: false, testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      // These files share a process, so that the compiler is loaded and optimized once.
      project('unit', ['**/*.test.ts'], [LAB, SERVICE, ...mocking], {
        ...unit,
        isolate: false,
        execArgv: BRIEF_RUN,
      }),
      project('unit-mocking', mocking, [], unit),
      project('service', [SERVICE], [], system),
      project('devices', DEVICES, [], system),
      project('lab', [LAB], DEVICES, system),
    ],
  },
});
