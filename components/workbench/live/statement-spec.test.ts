import { expect, test } from 'vitest';
import { statementSpec } from './statement-spec';

const COMPILED = { name: 'up', minBps: 2e6, maxBps: 20e6, drops: false };
const sample = (limits?) => ({
  at: 0,
  statements: [],
  partial: [],
  limits: limits && [{ name: 'up', minBps: 2e6, maxBps: 20e6, allowedBps: 20e6, ...limits }],
});
const allowed = (samples) =>
  statementSpec(COMPILED, samples).series.find(({ label }) => label === 'Allowed');

test('the lines are as compiled until a sample says otherwise', () => {
  expect(statementSpec(COMPILED, [sample()]).note).toBe('guarantee 2 Mbps · cap 20 Mbps');
  expect(statementSpec({ ...COMPILED, classes: 4 }, []).note).toContain('Mbps over 4 pairs · cap');
  const lowered = sample({ minBps: 1e6, maxBps: 6e6, allowedBps: 6e6 });
  const { thresholds } = statementSpec(COMPILED, [sample(), lowered]);
  expect(thresholds.map(({ bps }) => bps)).toEqual([1e6, 6e6]);
});

test('what a borrower is allowed is drawn, and a cap that is only rounded is not', () => {
  const samples = [sample({}), sample({ allowedBps: 25e6 }), sample({})];
  expect(samples.map(allowed(samples).read)).toEqual([20e6, 25e6, 20e6]);
  expect(allowed([sample({ allowedBps: 20e6 - 2 })])).toBeUndefined();
});
