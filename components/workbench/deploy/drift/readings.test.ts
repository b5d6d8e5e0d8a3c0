import { expect, test } from 'vitest';
import { readingsOf } from './readings';

test('a node that was not read is never said to match, and the gravest come first', () => {
  const topology = {
    nodes: ['fine', 'cut', 'late', 'silent', 'changed'].map((name) => ({ name })),
    links: ['cut', 'late', 'silent', 'changed'].map((b) => ({ a: 'fine', b })),
  };
  const nodes = [
    { node: 'silent', count: 0, error: 'Its agent is offline.' },
    { node: 'changed', count: 2, error: 'It could not be repaired.' },
  ];
  const devices = { downLinks: [0], behind: [{ node: 'late' }], drift: { nodes } };
  expect(readingsOf(topology, devices).map(({ node, reading }) => `${node} ${reading}`)).toEqual([
    'changed differs',
    'silent unreadable',
    'cut skipped',
    'late skipped',
    'fine matches',
  ]);
});
