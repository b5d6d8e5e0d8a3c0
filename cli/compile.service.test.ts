import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import {
  guaranteeing,
  hardProblem,
  POLICY,
  TOPOLOGY,
  WITH_DETOUR,
} from '@/worker/testing/networks';
import { build, merlin, temporaryFolder } from '@/worker/testing/processes';

const folder = temporaryFolder(afterAll);
const [topologyPath, policyPath] = [join(folder, 'net.json'), join(folder, 'policy.mln')];

beforeAll(() => build('node'));

function compile({ topology = TOPOLOGY, policy = POLICY }, ...flags) {
  writeFileSync(topologyPath, JSON.stringify(topology));
  writeFileSync(policyPath, policy);
  return merlin(['compile', topologyPath, policyPath, ...flags]).ended;
}

it('prints the status, the objective and each guaranteed path', async () => {
  const { status, stdout } = await compile({}, '--objective', 'min-max-ratio');
  expect(status).toBe(0);
  expect(stdout).toMatch(/status +optimal\nobjective +min-max-ratio: 80 %/);
  expect(stdout).toContain('web  16 Mbps  h1 → s1 → s2 → h3');
});

it.each([
  ['optimal', 0, {}],
  ['infeasible', 1, { policy: guaranteeing(21) }],
  ['invalid', 1, { policy: '[ web : tcp.dst = ' }],
  ['invalid', 1, { topology: { version: 1, nodes: 3 } }],
])('prints one JSON document when the result is %s', async (result, exit, input) => {
  const { status, stdout, stderr } = await compile(input, '--json');
  expect([JSON.parse(stdout).status, status, stderr]).toEqual([result, exit, '']);
});

it('checks large configs only with --check, and says which it did', async () => {
  const hosts = Array.from({ length: 56 }, (_, at) => ({ name: `h${at}`, kind: 'host' }));
  const links = hosts.map(({ name }) => ({ a: name, b: 's1', capacityBps: 1e9 }));
  const topology = { version: 1, nodes: [{ name: 's1', kind: 'switch' }, ...hosts], links };
  const input = { topology, policy: '[ all : true -> .* ]' };
  expect((await compile(input)).stdout).toMatch(/check +skipped; --check/);
  expect((await compile(input, '--check')).stdout).toMatch(/check +passed/);
});

it('names the file, line and column of an error', async () => {
  const { stderr } = await compile({ policy: '\n[ web : tcp.dst = ] ' });
  expect(stderr).toContain(`${policyPath}:2:19 error:`);
});

it('ends with status 2 for a wrong call', async () => {
  for (const flags of [
    ['--objective', 'best'],
    ['--time-limit', '0'],
    ['--gap', '-1'],
    ['--gap', ''],
    ['--out', policyPath],
  ]) {
    expect((await compile({}, ...flags)).status, flags.join(' ')).toBe(2);
  }
  expect((await merlin(['compile', topologyPath, join(folder, 'missing')]).ended).status).toBe(2);
});

it('stops at the time limit', async () => {
  const flags = ['--objective', 'min-max-ratio', '--gap', '0', '--time-limit', '0.5', '--json'];
  const { status, stdout } = await compile(hardProblem(), ...flags);
  expect(`${JSON.parse(stdout).status} ${status}`).toMatch(/^(unknown 1|feasible 0)$/);
});

it('stops at the gap that is asked for, and prints the gap that it has', async () => {
  const { stdout } = await compile(hardProblem(), '--objective', 'min-max-ratio', '--gap', '50');
  const gap = Number(/\(bound .*, gap (.*) %\)/.exec(stdout)[1]);
  expect(gap).toBeGreaterThan(1);
  expect(gap).toBeLessThanOrEqual(50);
  expect((await compile({}, '--gap', '0')).stdout).toMatch(/status +optimal/);
});

it('keeps the paths in --keep, and says what moved', async () => {
  const out = join(folder, 'kept');
  const at = (mbps, ...flags) =>
    compile({ topology: WITH_DETOUR, policy: guaranteeing(mbps) }, '--out', out, ...flags);
  expect(await at(16, '--keep', out)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`cannot keep the paths in ${out}: there is no topology.json`),
  });
  await at(16);
  const grown = await at(30, '--keep', out);
  expect(grown.stdout).toMatch(/moved +1 guaranteed class/);
  expect(grown.stdout).toMatch(/web +moved from +h1 → s1 → s2 → h3\n +to +h1 → s1 → s3 → s2 → h3/);
  expect(JSON.parse((await at(16, '--keep', out, '--json')).stdout)).toMatchObject({
    status: 'feasible',
    moved: [],
    guaranteed: [{ path: ['h1', 's1', 's3', 's2', 'h3'] }],
  });
});

it("replaces its own files in --out, and leaves the user's", async () => {
  const out = join(folder, 'out');
  const switches = () => readdirSync(join(out, 'switches'));
  await compile({}, '--out', out);
  expect(switches()).toContain('s2.flows');
  writeFileSync(join(out, 'switches', 'mine.flows'), '');

  const topology = JSON.parse(JSON.stringify(TOPOLOGY).replaceAll('s2', 's9'));
  await compile({ topology }, '--out', out);
  expect(switches()).toEqual(expect.arrayContaining(['s9.flows', 'mine.flows']));
  expect(switches().filter((name) => name.startsWith('s2'))).toEqual([]);
});
