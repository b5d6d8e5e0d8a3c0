import { expect, test } from 'vitest';
import { groupMarks } from './mark-groups';

test('marks are placed by their times, and a failure is not hidden by what is beside it', () => {
  const marks = [
    [30, 'deploy'],
    [50, 'deploy'],
    [80, 'tenants'],
    [80.5, 'link-down'],
    [81, 'replan'],
    [101, 'link-up'],
  ].map(([second, kind]) => ({ at: 1000 * second, kind, text: '' }));
  const groups = groupMarks(marks, { end: 100_000, windowSeconds: 60, width: 600 });
  expect(
    groups.map(({ kind, marks, x, room }) => [kind, marks.length, Math.round(x), Math.round(room)]),
  ).toEqual([
    ['deploy', 1, 100, 300],
    ['link-down', 3, 400, 200],
  ]);
});
