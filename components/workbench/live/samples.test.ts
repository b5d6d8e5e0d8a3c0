import { expect, test } from 'vitest';
import type { Sample } from '@/lib/api/types';
import { mergeSamples, statementRate, toColumns } from './samples';

function sample(second: number, links = [{ abBps: second, baBps: null }]): Sample {
  return {
    at: second * 1000,
    deploymentId: 'd',
    simulated: true,
    seconds: 1,
    statements: [],
    classes: [],
    queues: [],
    partial: [],
    functions: [],
    links,
  };
}
const seconds = (samples: Sample[]) => samples.map(({ at }) => at / 1000);

test('history that overlaps the live samples is merged in order', () => {
  expect(seconds(mergeSamples([sample(3), sample(4)], [sample(2), sample(3)]))).toEqual([2, 3, 4]);
});

test('ten minutes are kept, and less of a large network', () => {
  const times = Array.from({ length: 700 }, (_, second) => second);
  expect(
    seconds(
      mergeSamples(
        [],
        times.map((second) => sample(second)),
      ),
    ),
  ).toEqual(times.slice(99));
  const links = new Array(100_000).fill({ abBps: 0, baBps: 0 });
  expect(
    seconds(
      mergeSamples(
        [],
        times.map((second) => sample(second, links)),
      ),
    ),
  ).toEqual(times.slice(695));
});

test('a small sample after large ones does not lift the bound', () => {
  const links = new Array(200_000).fill({ abBps: 0, baBps: 0 });
  const large = [1, 2, 3].map((second) => sample(second, links));
  expect(seconds(mergeSamples(large, [sample(4)]))).toEqual([2, 3, 4]);
});

test('a silence and an unknown rate are gaps, and a rate of 0 is not', () => {
  const [, ab, ba] = toColumns(
    [sample(0), sample(1), sample(30)],
    [({ links }) => links[0].abBps, ({ links }) => links[0].baBps],
  );
  expect(ab).toEqual([0, 1, null, 30]);
  expect(ba).toEqual([null, null, null, null]);
});

test('minutes that follow one another are joined', () => {
  const minutes = [60, 120, 240].map((second) => ({ ...sample(second), seconds: 60 }));
  expect(toColumns(minutes, [({ links }) => links[0].abBps])[1]).toEqual([60, 120, null, 240]);
});

test('a statement that is not listed is idle, unless the list is partial', () => {
  expect(statementRate(sample(0), 'web', 'sentBps')).toBe(0);
  expect(statementRate({ ...sample(0), partial: ['statements'] }, 'web', 'sentBps')).toBeNull();
});
