import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatDiagnostic } from '@/lib/common/diagnostic';
import { compileText, sketch } from './testing/run';

const page = readFileSync(join(import.meta.dirname, '../../docs/language.md'), 'utf8');
const examples = [...page.matchAll(/```merlin\n([^]*?)```\n(?:\n```output\n([^]*?)```)?/g)];
const topology = sketch('h1-s1-s2-s3-h3 h2-s1-s4-s3-h4 m1-s2 m1:dpi,nat');

test('the page has examples', () => expect(examples.length).toBeGreaterThan(5));

test.each(examples.map(([, policy, output = '']) => [policy, output]))(
  'example %# gives the output shown, or none',
  async (policy, output) => {
    const { report, configs } = await compileText(policy, topology);
    expect(
      report.diagnostics.map((one) => `${formatDiagnostic('policy.mln', one)}\n`).join(''),
    ).toBe(output);
    expect(configs === undefined).toBe(output.includes(' error: '));
  },
);
