import { expect, test } from 'vitest';
import { sketch } from '@/lib/pipeline/testing/run';
import { merlin, scratchFiles } from './testing/run';

const write = scratchFiles();
const topology = write('net.json', JSON.stringify(sketch('h1-s1-h2 m1-s1 m1:log')));
const policy = write(
  'web.mln',
  '[ web : tcp.dst = 80 -> .* log .* ], min(web, 2Mbps) and max(web, 8Mbps)',
);
const trace = (file, ...flags) =>
  merlin('trace', topology, file, '--from', 'h1', '--to', 'h2', ...flags);

test('it prints each hop of a delivered packet', () => {
  const { status, stdout } = trace(policy, '--packet', 'tcp.dst = 80');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^path +h1 → s1 → m1 → s1 → h2 {2}\(log at m1\)\nresult +delivered to h2$/m,
  );
  expect(stdout).toMatch(/^h1 +shaper +at least 1 Mbps, at most 4 Mbps$/m);
  expect(stdout).toMatch(/^s1 +rule +table=0,[^]+ meter [^]+ queue [^]+ function +log$/m);
});

test('a dropped packet is an answer', () => {
  const { status, stdout } = trace(policy, '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ delivered: false, statement: null, functions: [] });
});

test('a faulty policy is refused, and a faulty predicate is a wrong call', () => {
  const refused = trace(write('broken.mln', '[ x : -> ]'), '--json');
  expect([refused.status, JSON.parse(refused.stdout).diagnostics[0].line]).toEqual([1, 1]);
  expect(trace(policy, '--packet', 'tcp.dst = http')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--packet, column 11: expected a number'),
  });
});
