import { expect, test } from 'vitest';
import { sketch } from '@/lib/pipeline/testing/run';
import { merlin, scratchFiles } from './testing/run';

const file = scratchFiles();
const parent = file('parent.mln', '[ x : tcp.dst = 80 -> .* s1 .* ], max(x, 10Mbps)');
const anyPath = '[ y : tcp.dst = 80 -> .* ], max(y, 10Mbps)';

test('a refusal has its evidence, and a topology can prove more', () => {
  const child = file('child.mln', Buffer.from(`\ufeff${anyPath}\r\n`, 'utf16le'));
  const refused = merlin('verify', parent, child, '--json');
  expect(refused.status).toBe(1);
  expect(JSON.parse(refused.stdout)).toMatchObject({
    valid: false,
    diagnostics: [
      { file: child, line: 1, column: 23, message: expect.stringContaining('may take') },
    ],
  });
  const topology = file('net.json', JSON.stringify(sketch('h1-s1-h2')));
  expect(merlin('verify', parent, child, '--topology', topology)).toMatchObject({
    status: 0,
    stdout: `${child} refines ${parent}.\n`,
  });
});

test('a fault is named in its own file, and a missing file is a wrong call', () => {
  const broken = file('broken.mln', '[ x : tcp.dst = -> .* ]');
  const { status, stderr } = merlin('verify', broken, parent);
  expect(status).toBe(1);
  expect(stderr).toContain(`${broken}:1:17 error`);
  expect(merlin('verify', parent, `${parent}.gone`).status).toBe(2);
});
