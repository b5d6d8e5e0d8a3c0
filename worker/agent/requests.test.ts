import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { deltaBetween, hold } from '@/lib/agent/delta';
import { seal } from '@/lib/agent/wire';
import { temporaryFolder } from '../testing/processes';
import { RequestHandler } from './requests';
import { StateFolder } from './state-folder';

vi.mock('@/lib/api/log', () => ({ log: { info() {}, error() {} } }));

const rule = (index) => ({
  table: 7,
  priority: 100,
  match: { eth_dst: index, vlan_vid: 4097 + (index % 4000) },
  actions: [{ type: 'popVlan' }, { type: 'output', port: 1 + (index % 48) }],
});
const stateOf = (rules, node = 's1') => ({
  bridge: { node, kind: 'switch', rules, meters: [], ports: [] },
  functions: [],
});
const held = (state) => hold(JSON.stringify(state));
const failed = (text) => ({ type: 'failed', message: expect.stringContaining(text) });
const DONE = { type: 'done' };

/** An agent of s1, whose driver only notes what it is given. */
function agent(folder = temporaryFolder(onTestFinished)) {
  const written = [];
  const driver = { set: vi.fn(async (state) => void written.push(state)) };
  const handler = new RequestHandler(new Map([['s1', driver]]), new StateFolder(folder, 'token'));
  let sequence = 0;
  const ask = (operation, change = {}) =>
    handler.handle(seal({ node: 's1', epoch: 1, sequence: sequence++, operation, ...change }));
  const set = (state, change?) =>
    ask({ type: 'set', state: deltaBetween(undefined, held(state)) }, change);
  return { folder, driver, written, ask, set };
}

it('refuses commands, malformed configs and other nodes, and writes nothing', async () => {
  const { ask, set, written } = agent();
  expect(await ask({ type: 'run', argv: ['true'] })).toEqual(failed('request is malformed'));
  expect(await set(stateOf([{ ...rule(1), table: '7' }]))).toEqual(failed('bridge.rules.0.table'));
  expect(await set(stateOf([], 's2'))).toEqual(failed('names another node'));
  expect(await set(stateOf([], 's2'), { node: 's2' })).toEqual(failed('does not serve s2'));
  const torn = { ...deltaBetween(undefined, held(stateOf([]))), pieces: ['{"functions":[]}'] };
  expect(await ask({ type: 'set', state: torn })).toEqual(failed('digest'));
  expect(written).toEqual([]);
});

it('writes in order, and refuses what is overtaken', async () => {
  const { set, driver, written } = agent();
  const [first, second] = [stateOf([rule(1)]), stateOf([rule(2)])];
  driver.set.mockImplementationOnce((state) => sleep(20).then(() => void written.push(state)));
  expect(await Promise.all([set(first), set(second)])).toEqual([DONE, DONE]);
  expect(await set(first, { sequence: 0 })).toEqual(failed('overtaken'));
  expect(written).toEqual([first, second]);
});

it('refuses a deposed deployer, after a restart too', async () => {
  const { set, folder } = agent();
  expect(await set(stateOf([]), { epoch: 5 })).toEqual(DONE);
  expect(await set(stateOf([]), { epoch: 4 })).toEqual(failed('newer deployer'));
  expect(await agent(folder).set(stateOf([]), { epoch: 4 })).toEqual(failed('newer deployer'));
  expect(statSync(join(folder, 'agent.json')).mode & 0o777).toBe(0o600);
});

it('keeps its credential when a new token is not taken', () => {
  const folder = temporaryFolder(onTestFinished);
  const enrolled = new StateFolder(folder, 'first');
  enrolled.save(3);
  expect(new StateFolder(folder, 'mistyped').epoch).toBe(0);
  expect(new StateFolder(folder)).toMatchObject({ credential: enrolled.credential, epoch: 3 });
});

it('takes 100,000 rules, and then only their differences', async () => {
  const { ask, set, written } = agent();
  const rules = Array.from({ length: 100_000 }, (_, index) => rule(index));
  const [before, after] = [stateOf(rules), stateOf(rules.toSpliced(500, 2, rule(200_000)))];
  const operation = { type: 'set', state: deltaBetween(held(before), held(after)) };
  expect(JSON.stringify(operation).length).toBeLessThan(500);
  expect(await ask(operation)).toEqual({ type: 'sendWhole' });
  expect(await set(before)).toEqual(DONE);
  expect(await ask(operation)).toEqual(DONE);
  expect(held(written[1]).digest).toBe(held(after).digest);
});
