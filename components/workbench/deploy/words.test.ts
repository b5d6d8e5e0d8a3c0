import { expect, test } from 'vitest';
import { canRollBackTo, describeChanges, describeReplan } from './words';

test('changes are told by part, in a fixed order, with no zeros', () => {
  const queues = { added: 0, changed: 1, removed: 0 };
  const rules = { added: 1200, changed: 0, removed: 2 };
  expect(describeChanges({ queues, rules })).toEqual([
    ['rules', '1,200 added, 2 removed'],
    ['queues', '1 changed'],
  ]);
});

test.each([
  [0, 0, 0, 'Nothing cut off or given up'],
  [0, 0, 2, 'Nothing cut off or given up, 2 guaranteed paths moved'],
  [3, 1, 1, '3 classes cut off, 1 guarantee given up, 1 guaranteed path moved'],
])('a failover tells its losses first: %i %i %i', (cutOff, unguaranteed, moved, text) => {
  const replan = { compilationId: '', downLinks: [0], cutOff, unguaranteed, moved };
  expect(describeReplan(replan)).toBe(text);
});

test.each([
  [true, {}],
  [true, { state: 'withdrawn', reason: 'return' }],
  [true, { compilationId: 'running', target: 'simulator' }],
  [false, { compilationId: 'running' }],
  [false, { state: 'failed' }],
  [false, { state: 'withdrawn', endedAt: null }],
  [false, { reason: 'failure' }],
])('a rollback goes to what was asked for, ran, and runs no more: %s %o', (may, change) => {
  const past = { state: 'superseded', reason: 'deploy', compilationId: 'old', target: 'lab' };
  const live = { compilationId: 'running', target: 'lab' };
  expect(canRollBackTo({ ...past, endedAt: '2030-01-01', ...change }, live)).toBe(may);
});
