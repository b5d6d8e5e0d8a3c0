import { expect, test } from 'vitest';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import { starterPolicy } from './starter-policy';

const OPTIONS = { objective: 'shortest', timeLimitSeconds: 30 } as const;
const load = (dot: string, addHosts = true) =>
  importTopology(dot, { addHosts, defaultCapacityBps: 1.5e6 }).topology!;

test.each([
  ['hosts', load('graph { a -- b -- c }')],
  ['no hosts', load('graph { a -- b -- c }', false)],
  ['two islands', load('graph { a -- b; c -- d }')],
])('compiles on a network with %s', async (_, topology) => {
  const { report } = await compilePolicy(starterPolicy(topology), topology, OPTIONS);
  expect(report.status).toBe('optimal');
});

test('its commented statement works once uncommented', async () => {
  const topology = load('graph { a -- c; a -- b -- c; a -- d }');
  const policy = starterPolicy(topology).replace(/^# (?=\[| |min)/gm, '');
  const { report } = await compilePolicy(policy, topology, OPTIONS);
  expect(report.diagnostics).toEqual([]);
  expect(report.guaranteed).toMatchObject([
    { statement: 'web', path: expect.arrayContaining(['b']) },
  ]);
});
