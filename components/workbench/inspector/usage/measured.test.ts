import { expect, test } from 'vitest';
import { sketch } from '@/lib/pipeline/testing/run';
import { measureUse } from './measured';

const topology = sketch('h1-s1-s2-h2 h3-s1 h3-s2');
const queue = (link, from, statement, sentBps) => ({ link, from, statement, sentBps });
const sending = (statement, src, dst, sentBps) => ({ statement, src, dst, sentBps });
const sample = {
  partial: [],
  queues: [
    queue(1, 'a', 'web', 30),
    queue(1, 'a', null, 5),
    queue(0, 'b', 'web', 7),
    queue(1, 'b', 'web', null),
  ],
  classes: [
    sending('web', 'h1', 'h2', 30),
    sending('web', 'h1', 'h3', 2),
    sending('web', 'h3', 'h1', 7),
    sending('capped', 'h1', null, 9),
    sending('capped', 'h1', 'h2', 4),
  ],
};
const through = (...senders) => measureUse(sample, topology, senders);

test('queues are read in their own direction, and added over the ports of a node', () => {
  expect(through({ link: 1, from: 'a' }).ofStatement('web')).toBe(30);
  expect(through({ link: 1, from: 'a' }).bestEffort).toBe(5);
  expect(through({ link: 1, from: 'a' }, { link: 0, from: 'b' }).ofStatement('web')).toBe(37);
  expect(through({ link: 1, from: 'b' }, { link: 0, from: 'b' }).ofStatement('web')).toBeNull();
});

test('a host with one link is measured by its classes, each counted once', () => {
  expect(through({ link: 0, from: 'a' }).ofStatement('web')).toBe(32);
  expect(through({ link: 0, from: 'a' }).ofStatement('capped')).toBe(9);
  // What h3 sends may leave by its other link.
  expect(through({ link: 4, from: 'a' }).ofStatement('web')).toBe(0);
});

test('what a sample leaves out is idle, unless its list was cut short', () => {
  const read = (partial) => {
    const use = measureUse({ ...sample, partial }, topology, [{ link: 2, from: 'a' }]);
    return [use.ofStatement('web'), use.bestEffort, use.ofClass('web', 'h2', 'h1')];
  };
  expect(read([])).toEqual([0, 0, 0]);
  expect(read(['queues'])).toEqual([null, null, 0]);
  expect(read(['classes'])).toEqual([0, 0, null]);
});
