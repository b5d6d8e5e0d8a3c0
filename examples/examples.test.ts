import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import { EXAMPLES } from './index';

const read = (id: string, file: string) =>
  readFileSync(join(import.meta.dirname, id, file), 'utf8');

test('policies.json is a true copy of the policy files', async () => {
  const policies = Object.fromEntries(EXAMPLES.map(({ id }) => [id, read(id, 'policy.mln')]));
  await expect(`${JSON.stringify(policies, null, 2)}\n`).toMatchFileSnapshot('policies.json');
});

test("the README's policy compiles on the topology that the README names", async () => {
  const [, policy] = /```text\n([^]*?)```/.exec(read('..', 'README.md'));
  const { topology } = EXAMPLES.find(({ id }) => id === 'guarantee');
  const { report } = await compilePolicy(policy, topology, {
    objective: 'shortest',
    timeLimitSeconds: 30,
  });
  expect(report).toMatchObject({ status: 'optimal', diagnostics: [] });
});

describe.each(EXAMPLES)('$id', ({ id, topology, policy, objective, traffic, watch }) => {
  test('has a topology that leaves nothing to assume', () => {
    expect(importTopology(read(id, 'topology.json'))).toMatchObject({ topology, diagnostics: [] });
  });

  test('compiles with no message, and can be deployed', async () => {
    const { report } = await compilePolicy(policy, topology, { objective, timeLimitSeconds: 30 });
    expect(report).toMatchObject({ status: 'optimal', unenforced: [], diagnostics: [] });
  });

  test('says two things to watch for', () => {
    expect(watch).toHaveLength(2);
  });

  test('suggests traffic only between its own hosts', () => {
    const hosts = topology.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name);
    expect(hosts).toEqual(expect.arrayContaining(traffic.flatMap(({ src, dst }) => [src, dst])));
  });
});

test.each([
  ['all-pairs.mln', 0, []],
  ['bandwidth.mln', 55, []],
  ['firewall.mln', 0, ['firewall']],
  ['monitoring.mln', 0, ['dpi']],
])('the Stanford policy %s compiles with no message', async (file, guaranteed, functions) => {
  const { topology } = EXAMPLES.find(({ id }) => id === 'stanford');
  const options = { objective: 'shortest', timeLimitSeconds: 30 };
  const { report, configs } = await compilePolicy(read('stanford', file), topology, options);
  expect(report).toMatchObject({ counts: { guaranteed }, unenforced: [], diagnostics: [] });
  expect([...new Set(configs.functions.map(({ name }) => name))]).toEqual(functions);
});
