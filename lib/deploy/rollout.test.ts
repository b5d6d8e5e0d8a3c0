import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { STAGES } from '@/lib/update/stages';
import { rollOut } from './rollout';

const NODES = ['a', 'b', 'c'];
const CRASH = new Error('crash');

/** Each node's state is the index of its stage. */
const UPDATE = {
  needsDrain: true,
  nodes: NODES.map((node) => ({ node, states: { old: 0, prepared: 1, switched: 2, new: 3 } })),
};

test('through faults and crashes, nodes stay in neighbouring stages and end in one version', async () => {
  const endings = { old: 0, new: 0 };
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const held = { a: 0, b: 0, c: 0 };
    let [recorded, mayHoldPackets] = [undefined, new Set([0])];
    const world = {
      async setNode(node, state) {
        // A node that fails may have made the change all the same.
        const fails = random.chance(0.1);
        if (!fails || random.chance(0.5)) held[node] = state;
        const stages = Object.values(held);
        expect(Math.max(...stages) - Math.min(...stages), `seed ${seed}`).toBeLessThanOrEqual(1);
        mayHoldPackets.add(held[node] < 2 ? 0 : 3);
        if (state === 0 || state === 3)
          expect([...mayHoldPackets], `seed ${seed}`).toEqual([state]);
        if (fails) throw new Error('no answer');
      },
      async drain() {
        if (random.chance(0.2)) throw CRASH;
        mayHoldPackets = new Set(Object.values(held).map((stage) => (stage < 2 ? 0 : 3)));
      },
      async record(step) {
        if (random.chance(0.2)) throw CRASH;
        recorded = step;
        if (random.chance(0.2)) throw CRASH;
      },
      report: (_, __, message) => expect([undefined, 'no answer']).toContain(message),
      waitFor: async () => true,
    };
    let result;
    while (!result)
      result = await rollOut(UPDATE, world, recorded).catch(
        (error) => void expect(error).toBe(CRASH),
      );
    endings[result.ended]++;
    const behind = result.behind.map(({ node }) => node);
    for (const node of NODES.filter((name) => !behind.includes(name)))
      expect(STAGES[held[node]], `seed ${seed}`).toBe(result.ended);
  }
  expect(Math.min(endings.old, endings.new)).toBeGreaterThan(50);
});

test('a node that never answers is given up when told, and named as behind', async () => {
  const held = {};
  let tries = 0;
  const result = await rollOut(UPDATE, {
    async setNode(node, state) {
      if (node === 'b' && held.b) throw new Error('no answer');
      held[node] = state;
    },
    drain: async () => {},
    record: async () => {},
    report: () => {},
    async waitFor(nodes) {
      expect([nodes, held.a]).toEqual([['b'], 1]);
      return ++tries < 3;
    },
  });
  expect([result, held]).toEqual([
    { ended: 'old', behind: [{ node: 'b', message: 'no answer' }] },
    { a: 0, b: 1, c: 0 },
  ]);
});
