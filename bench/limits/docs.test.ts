import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatCount } from '@/lib/common/words';
import { ROOT } from '@/worker/paths';
import { LIMITS } from '.';

test('the limits that are tried are those of docs/limits.md, with the same figures', () => {
  const page = readFileSync(join(ROOT, 'docs/limits.md'), 'utf8');
  const stated = [...page.matchAll(/^\| (.*?) +\| +([\d,]+) \|$/gm)].map(
    ([, what, most]) => `${what}: ${most}`,
  );
  const tried = Object.values(LIMITS)
    .flat()
    .filter(({ statedIn }) => !statedIn)
    .map(({ what, most }) => `${what}: ${formatCount(most)}`);
  expect(stated.sort()).toEqual([...new Set(tried)].sort());
});
