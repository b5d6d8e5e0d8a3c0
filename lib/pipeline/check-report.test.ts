import { expect, test, vi } from 'vitest';
import { emit } from '@/lib/devices/emit';
import { compileText, sketch } from './testing/run';

vi.mock('@/lib/devices/emit', { spy: true });

const star = (hosts) => sketch(Array.from({ length: hosts }, (_, at) => `h${at}-s1`).join(' '));
const POLICY = '\n[ all : true -> .* ]';

test('small configs are checked by default, and large ones when asked', async () => {
  const statusOf = async (hosts, check?) =>
    (await compileText(POLICY, star(hosts), { check })).report.check.status;
  expect(await statusOf(3)).toBe('passed');
  expect(await statusOf(3, false)).toBe('skipped');
  expect(await statusOf(56)).toBe('skipped');
  expect(await statusOf(56, true)).toBe('passed');
});

test('configs that fail are not handed on, and the statement gets an error', async () => {
  const { configs } = await compileText(POLICY, star(2));
  vi.mocked(emit).mockReturnValueOnce({ ...configs, bridges: [] });
  const { report, ...output } = await compileText(POLICY, star(2));
  expect(output).toEqual({});
  expect(report).toMatchObject({ status: 'invalid', check: { status: 'failed' } });
  expect(report.diagnostics).toContainEqual(
    expect.objectContaining({
      severity: 'error',
      line: 2,
      message: expect.stringMatching(/^the configs fail the check: all: a packet is lost/),
    }),
  );
});
