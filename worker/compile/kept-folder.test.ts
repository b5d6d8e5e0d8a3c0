import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import { POLICY, TOPOLOGY } from '../testing/networks';
import { temporaryFolder } from '../testing/processes';
import { readKeptFolder } from './kept-folder';

const folder = temporaryFolder(afterAll);
const { topology } = importTopology(JSON.stringify(TOPOLOGY));
const write = (name, text) => writeFileSync(join(folder, name), text);
let plan;

beforeAll(async () => {
  const options = { objective: 'shortest', timeLimitSeconds: 10 } as const;
  ({ plan } = await compilePolicy(POLICY, topology, options));
});

function writeFolder(change = {}) {
  const changed = structuredClone(plan);
  Object.assign(changed.statements[0].paths[0], change);
  write('topology.json', JSON.stringify(topology));
  write('plan.json', JSON.stringify(changed));
}

it('reads the topology and the paths', () => {
  writeFolder();
  const statements = plan.statements.map(({ name, paths }) => ({ name, paths }));
  expect(readKeptFolder(folder)).toMatchObject({ topology, plan: { statements } });
});

it.each([
  [{ dst: 3 }, 'statements[0].paths[0] names a host'],
  [{ src: -1 }, 'statements[0].paths[0].src'],
  [{ constraint: 99 }, 'names a constraint'],
  [{ steps: [8] }, 'crosses a link'],
  [{ steps: [-1] }, 'applies a function'],
  [{ steps: [0, 6] }, 'does not lead'],
  [{ steps: [0, 4] }, 'does not lead'],
  [{ steps: null }, 'steps: expected array'],
])('refuses a path with %j', (change, fault) => {
  writeFolder(change);
  expect(readKeptFolder(folder)).toEqual({ fault: expect.stringContaining(fault) });
});

it.each([
  ['plan.json', '{', 'plan.json is not valid JSON'],
  ['plan.json', '{"version": 2}', 'plan.json has format 2, which needs a newer version of Merlin'],
  ['topology.json', '', 'topology.json: this file is empty'],
  ['plan.json', undefined, 'there is no plan.json'],
])('refuses a %s that holds %j', (name, text, fault) => {
  writeFolder();
  if (text === undefined) rmSync(join(folder, name));
  else write(name, text);
  expect(readKeptFolder(folder)).toEqual({ fault });
});
