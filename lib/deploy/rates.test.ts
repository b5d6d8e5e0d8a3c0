import { expect, it } from 'vitest';
import { ratesBetween } from './rates';

const shape = { statements: ['web'], linkCount: 1 };
const reading = (at, sentBytes, abBytes) => ({
  at,
  statements: [{ sentBytes, deliveredBytes: 0 }],
  links: [{ abBytes, baBytes: 7 }],
});

it('divides by the time that really passed', () => {
  expect(ratesBetween(reading(1000, 100, 0), reading(3000, 600, 250), shape)).toEqual({
    statements: [{ name: 'web', sentBps: 2000, deliveredBps: 0 }],
    links: [{ abBps: 1000, baBps: 0 }],
  });
});

it('leaves a gap only in the count that was reset', () => {
  const { statements, links } = ratesBetween(reading(0, 900, 0), reading(1000, 5, 10), shape);
  expect([statements[0].sentBps, links[0].abBps]).toEqual([null, 80]);
});

it.each([
  ['no earlier reading', undefined, reading(1000, 5, 5)],
  ['a failed reading', reading(0, 0, 0), undefined],
  ['a clock set back', reading(1000, 0, 0), reading(500, 5, 5)],
])('knows nothing after %s', (_, before, after) => {
  expect(ratesBetween(before, after, shape)).toEqual({
    statements: [{ name: 'web', sentBps: null, deliveredBps: null }],
    links: [{ abBps: null, baBps: null }],
  });
});
