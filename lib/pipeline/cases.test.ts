// Each case is a title, perhaps a topology sketch, a policy, and under `--->` what must be said of it.
// `vitest --update` rewrites the expectations; read the difference before committing it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatDiagnostic } from '@/lib/common/diagnostic';
import { checkPolicy } from './check-policy';
import { compileText, sketch } from './testing/run';

const FOLDER = join(import.meta.dirname, 'cases');

async function outcomeOf(given) {
  const [, topology, policy] = /^=== .*\n(?:topology: (.*)\n)?([^]*)\n$/.exec(given);
  const show = (diagnostics) => diagnostics.map((diagnostic) => formatDiagnostic('p', diagnostic));
  if (!topology) return show(checkPolicy(policy));
  const { report } = await compileText(policy, sketch(topology));
  const rates = report.statements.filter(
    ({ minBps, maxBps }) => minBps > 0 || maxBps !== undefined,
  );
  return [
    ...show(report.diagnostics),
    report.status,
    ...rates.map(({ name, minBps, maxBps }) => `${name}: min ${minBps}, max ${maxBps ?? 'none'}`),
  ];
}

test.each(readdirSync(FOLDER))('%s', async (file) => {
  const cases = readFileSync(join(FOLDER, file), 'utf8').split(/^(?==== )/m);
  const rewritten = [];
  for (const text of cases) {
    const [given] = text.split('--->\n');
    rewritten.push(`${given}--->\n${(await outcomeOf(given)).map((line) => `${line}\n`).join('')}`);
  }
  await expect(rewritten.join('\n')).toMatchFileSnapshot(join(FOLDER, file));
});
