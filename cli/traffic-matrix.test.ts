import { expect, it } from 'vitest';
import { merlin, scratchFiles } from './testing/run';

const write = scratchFiles();
const links = write('links.csv', 'source,target,capacity\nOslo,Bergen,1G\n');
const demands = write('demands.csv', 'from,to,demand (Mbps)\nOslo,Bergen,1500\n');

it('prints a policy that compiles on the same topology', () => {
  const { status, stdout } = merlin(
    'traffic-matrix',
    links,
    demands,
    '--add-hosts',
    '--scale',
    '0.5',
  );
  expect(status).toBe(0);
  const compiled = merlin('compile', links, write('p.mln', stdout), '--add-hosts', '--json');
  expect(JSON.parse(compiled.stdout).guaranteed).toMatchObject([
    { statement: 'Oslo_to_Bergen', minBps: 750e6, path: ['h1', 'Oslo', 'Bergen', 'h2'] },
  ]);
});

it.each([
  [1, 'demands.csv:2:1 error: traffic runs between hosts', []],
  [2, 'above zero', ['--scale', '0']],
])('exits with %i for "%s"', (expected, message, flags) => {
  const { status, stdout, stderr } = merlin('traffic-matrix', links, demands, ...flags);
  expect([status, stdout]).toEqual([expected, '']);
  expect(stderr).toContain(message);
});
