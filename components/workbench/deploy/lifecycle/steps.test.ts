import { expect, test } from 'vitest';
import { stepsOf } from './steps';

const compilation = (status = 'optimal', check = 'passed', unenforced = []) => ({
  policyRevision: 2,
  report: { status, check: { status: check }, unenforced },
});
const deployment = (state, rest = {}) => ({
  ...{ id: 'new', policyRevision: 2, target: 'lab', state, step: null, error: null },
  ...{ createdAt: '2030-01-01T00:00:00Z', endedAt: null, ...rest },
});
const ENDED = { endedAt: '2030-01-01T00:00:01.500Z' };
const OLD = deployment('live', { id: 'old', policyRevision: 1 });
const [PLAN, UNCHECKED] = [compilation(), compilation('optimal', 'skipped')];
const preview = { devices: [{}, {}] };
const devices = [{ stage: 'prepared' }, { stage: 'switched' }, { stage: 'switched' }];

test.each([
  ['next later later later later', {}],
  ['busy later later later later', { isCompiling: true, compilation: PLAN, preview }],
  ['failed later later later later', { compilation: compilation('invalid', 'skipped') }],
  ['failed later later later later', { compilation: compilation('optimal', 'passed', ['x']) }],
  ['done failed later later later', { compilation: compilation('unknown', 'failed') }],
  ['done done next later later', { compilation: PLAN }],
  ['done done busy later later', { compilation: PLAN, preview: 'loading' }],
  ['done done failed later later', { compilation: PLAN, preview: 'failed' }],
  ['done later done next later', { compilation: UNCHECKED, preview }],
  ['done busy skipped busy later', { compilation: UNCHECKED, deployment: deployment('pending') }],
  [
    'done done done busy later',
    { preview, deployment: deployment('applying', { step: 'cleaning' }) },
  ],
  ['done later skipped failed later', { deployment: deployment('failed', ENDED) }],
  ['done done skipped failed later', { deployment: deployment('failed', { ...ENDED, devices }) }],
  ['done done done done done', { deployment: { ...OLD, ...ENDED } }],
])('%s', (states, journey) => {
  expect(stepsOf(journey, OLD).map(({ state }) => state)).toEqual(states.split(' '));
});

test('a rollout counts the devices that have taken its step, and the old revision still runs', () => {
  const rolling = deployment('applying', { step: 'switching', devices });
  expect(stepsOf({ preview, deployment: rolling }, OLD).map(({ detail }) => detail)).toEqual([
    'Revision 2',
    'The configs match the policy',
    '2 devices to update',
    'Switching traffic over: 2 of 3 devices',
    'Still revision 1 on the lab',
  ]);
});
