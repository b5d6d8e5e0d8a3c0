import { expect, test } from 'vitest';
import { describeChanges, describeReplan } from './words';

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
