import { expect, test } from 'vitest';
import { fixedSplit, withFixedSplit } from './fixed-split';

const STATEMENTS = [
  { name: 'up', maxBps: 60, drops: false },
  { name: 'rest', drops: false },
];
const of = (src, dst, sentBps, dropBps = 0) => ({
  ...{ statement: 'up', maxBps: 20 },
  ...{ src, dst, sentBps, dropBps },
});
const sample = (at, ...classes) => ({ at, simulated: true, partial: [], statements: [], classes });

test('each sender counts once, what a meter drops is not used, and an idle one keeps its cap', () => {
  const uncapped = { ...of('h3', 'h9', 500), statement: 'rest', maxBps: null };
  const samples = [
    sample(1, of('h1', null, 10), of('h1', 'h9', 4), of('h2', 'h9', 40, 20), uncapped),
    sample(2, of('h1', null, 5)),
  ];
  const figures = fixedSplit(samples, STATEMENTS).map(({ nodes: [node] }) =>
    [node, ...node.members].map((one) => `${one.src ?? 'all'} ${one.usedBps}/${one.allocatedBps}`),
  );
  expect(figures).toEqual([
    ['all 30/60', 'h2 20/20', 'h1 10/20'],
    ['all 5/60', 'h2 0/20', 'h1 5/20'],
  ]);
});

test('it fills only the seconds that no negotiator reports or is about to', () => {
  const negotiated = [2, 3].map((at) => ({ at, nodes: [{ scheme: 'aimd' }] }));
  const schemes = (...times) =>
    withFixedSplit(
      negotiated,
      times.map((at) => sample(at)),
      STATEMENTS,
    ).map(({ nodes }) => nodes[0].scheme);
  expect(schemes(1, 2, 3, 4)).toEqual(['fixed', 'aimd', 'aimd']);
  expect(schemes(1, 2, 3, 4, 5)).toEqual(['fixed', 'aimd', 'aimd', 'fixed', 'fixed']);
});
