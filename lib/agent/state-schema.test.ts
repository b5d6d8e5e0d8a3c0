import { expect, it } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { compileText } from '@/lib/pipeline/testing/run';
import { randomScenario } from '@/lib/pipeline/testing/scenario';
import { renumber } from '@/lib/update/renumber';
import { stageUpdate, STAGES } from '@/lib/update/stages';
import { NOTHING } from '@/lib/update/version';
import { EXAMPLES } from '@/examples';
import { applyDelta, deltaBetween, hold } from './delta';
import { nodeState } from './state-schema';
import { validate } from './wire';

it('takes every stage of real updates as it is, rebuilt from differences', async () => {
  const cases = [
    ...EXAMPLES.filter(({ id }) => id !== 'stanford').map((one) => ({ ...one, text: one.policy })),
    ...seeds(25).map((seed) => randomScenario(new Random(seed), { payloads: true })),
  ];
  const held = new Map();
  const parts = new Set();
  let running = NOTHING;
  for (const { text, topology } of cases) {
    const { configs } = await compileText(text, topology, { check: false });
    if (!configs) continue;
    const next = renumber(running, { topology, configs });
    for (const { node, states } of stageUpdate(running, next).nodes) {
      for (const stage of STAGES) {
        const wanted = hold(JSON.stringify(states[stage]));
        const base = held.get(node);
        held.set(node, applyDelta(base, deltaBetween(base, wanted)));
        expect(held.get(node).text).toBe(wanted.text);
        const sent = JSON.parse(wanted.text);
        expect(validate(nodeState, sent, 'config')).toEqual(sent);
        for (const [part] of wanted.text.matchAll(/mark|rateBps|queues|translations/g))
          parts.add(part);
      }
    }
    running = next;
  }
  expect(parts.size).toBe(4);
});

const rule = { table: 0, priority: 1, match: {}, actions: [] };
const withRule = (change) => ({
  bridge: { node: 's1', kind: 'switch', rules: [{ ...rule, ...change }], meters: [], ports: [] },
  functions: [],
});

it.each([
  [{ priority: '1,actions=normal' }, 'priority'],
  [{ table: 1.5 }, 'table'],
  [{ match: { tcp_dst: 65_536 } }, 'match.tcp_dst'],
  [{ match: { reg0: 1 } }, 'match'],
  [{ actions: [{ type: 'controller' }] }, 'actions.0.type'],
  [{ actions: [{ type: 'output', port: -1 }] }, 'actions.0.port'],
  [{ actions: [{ type: 'setField', field: 'ip_dscp', value: 64 }] }, 'actions.0'],
])('refuses a rule with %j', (change, place) => {
  expect(() => validate(nodeState, withRule(change), 'config')).toThrow(
    `The config is malformed at bridge.rules.0.${place}:`,
  );
});
