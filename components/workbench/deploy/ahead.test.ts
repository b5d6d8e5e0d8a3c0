import { expect, test } from 'vitest';
import { howFarAhead } from './ahead';

const plan = (id, links, objective = 'shortest') => {
  return { id, objective, report: { status: 'optimal', guaranteed: [{ links }] } };
};
const RUNNING = plan('a', [0, 1]);
const NETWORK = {
  live: { compilationId: 'a', policyRevision: 1, topologyRevision: 1 },
  policy: { revision: 1 },
  topology: { revision: 1 },
  compilation: RUNNING,
};

test.each([
  [undefined, {}],
  [undefined, { live: null, policy: { revision: 3 } }],
  [undefined, { compilation: plan('b', [0, 1]) }],
  ['it holds revision 3', { policy: { revision: 3 } }],
  ['its topology has changed', { topology: { revision: 2 } }],
  ['it has another objective', { compilation: plan('b', [0, 1], 'min-max-ratio') }],
  ['it has other paths', { compilation: plan('b', [2, 3]) }],
])('the editor is ahead: %s', (how, change) => {
  expect(howFarAhead({ ...NETWORK, ...change }, true, RUNNING)).toBe(how);
});

test('text that is not saved yet is ahead too', () => {
  expect(howFarAhead(NETWORK, false, RUNNING)).toBe('it has changes that are not saved yet');
});
