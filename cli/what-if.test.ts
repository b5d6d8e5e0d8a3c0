import { expect, test } from 'vitest';
import { sketch } from '@/lib/pipeline/testing/run';
import { merlin, scratchFiles } from './testing/run';

const write = scratchFiles();
const topology = write('net.json', JSON.stringify(sketch('s1-s2 s1-s3-s2@10 h1-s1 h2-s2')));

test('it lists the links whose failure costs something', () => {
  const policy = write('web.mln', '[ web : ip.src = 10.0.0.1 -> .* ], min(web, 20Mbps)');
  const { status, stdout } = merlin('what-if', topology, policy);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^2 links +would cut a host off/m);
  expect(stdout).toMatch(/^0 +s1 – s2 +0 +1 of web +1$/m);
  expect(JSON.parse(merlin('what-if', topology, policy, '--json').stdout)).toMatchObject({
    failures: [{ link: 0, unguaranteed: { count: 1 } }, { link: 3 }, { link: 4 }],
    unexamined: [],
  });
});

test('a faulty policy is refused', () => {
  const { status, stdout } = merlin('what-if', topology, write('bad.mln', '[ x : -> ]'), '--json');
  expect([status, JSON.parse(stdout).diagnostics[0].line]).toEqual([1, 1]);
});
