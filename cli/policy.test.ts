import { expect, test } from 'vitest';
import { merlin, scratchFiles } from './testing/run';

const write = scratchFiles();
const topology = write('net.dot', 'graph { edge [capacity="1Gbps"]; h1 -- s1 -- h2 }');
const saved = write(
  'saved.mln',
  Buffer.from('\ufeff# to s2\r\n[x:TRUE → .* s2 .*]\r\n', 'utf16le'),
);
const broken = write('broken.mln', '[ x : tcp.dts = 80 -> .* ]');

test('check takes names on trust without a topology, and looks them up with one', () => {
  expect(merlin('check', saved)).toMatchObject({ status: 0, stdout: '', stderr: '' });
  const { status, stdout } = merlin('check', saved, '--topology', topology, '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).diagnostics.at(-1)).toMatchObject({
    severity: 'error',
    file: saved,
    line: 2,
    column: 14,
    message: 'there is no node, set or function called s2; did you mean s1?',
  });
});

test('fmt prints the standard form, and nothing for a policy that it cannot read', () => {
  expect(merlin('fmt', saved)).toMatchObject({
    status: 0,
    stdout: '# to s2\n[ x : true -> .* s2 .* ]\n',
  });
  expect(merlin('fmt', broken)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('broken.mln:1:7 error:'),
  });
});

test('a missing file is a wrong call', () => {
  expect(['check', 'fmt'].map((command) => merlin(command, `${saved}.gone`).status)).toEqual([
    2, 2,
  ]);
});
