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

describe.each(EXAMPLES)('$id', ({ id, topology, policy, objective, traffic }) => {
  test('has a topology that leaves nothing to assume', () => {
    expect(importTopology(read(id, 'topology.json'))).toMatchObject({ topology, diagnostics: [] });
  });

  test('compiles, and draws no message but for functions that cannot run', async () => {
    const { report } = await compilePolicy(policy, topology, { objective, timeLimitSeconds: 30 });
    const unimplemented =
      id === 'functions' ? [expect.stringMatching(/dpi and nat.*no implementation/s)] : [];
    expect(report.status).toBe('optimal');
    expect(report.unenforced).toEqual(unimplemented);
    expect(report.diagnostics.map(({ message }) => message)).toEqual(unimplemented);
  });

  test('suggests traffic only between its own hosts', () => {
    const hosts = topology.nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name);
    expect(hosts).toEqual(expect.arrayContaining(traffic.flatMap(({ src, dst }) => [src, dst])));
  });
});
