import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { MERLIN, merlin, scratchFiles } from './testing/run';

const write = scratchFiles();
const small = write('small.dot', 'graph { s1 -- s2 }');
const leaves = Array.from({ length: 5000 }, (_, index) => `h${index}`);
const large = write('large.dot', `graph { s -- {${leaves.join(' ')}} }`);

describe('merlin topology show', () => {
  it('prints tables, with the notices apart', () => {
    const flags = ['--add-hosts', '--default-capacity', '10Mbps'];
    const { status, stdout, stderr } = merlin('topology', 'show', small, ...flags);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^h2 +host +10\.0\.0\.2 .* Host at s2$/m);
    expect(stdout).toMatch(/^0 +s1 +1 +s2 +1 +10 Mbps$/m);
    expect(stderr).toContain('small.dot:1:9 notice:');
  });

  it('prints parameters and limits', () => {
    const node = 'm [functions=log, parameters="{\\"log\\": {\\"dscp\\": 8}}", max_rules=2000]';
    const { stdout } = merlin('topology', 'show', write('set.dot', `graph { ${node} }`));
    expect(stdout).toMatch(/^m +log +sets DSCP to 8\nm +\(limits\) +2,000 rules$/m);
  });

  it('writes all of a large document into a pipe', () => {
    const { status, stdout } = merlin('topology', 'show', large, '--json');
    expect([status, JSON.parse(stdout).links.length]).toEqual([0, 5000]);
  });

  it('ends quietly when the reader leaves early', async () => {
    const child = spawn(process.execPath, [...MERLIN, 'topology', 'show', large, '--json']);
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect(status).toBe(0);
    expect(stderr.join('')).not.toContain('EPIPE');
  });

  it.each([
    [1, 'not valid DOT', [write('bad.dot', 'graph {')]],
    [2, 'no such file', [`${small}.missing`]],
    [2, 'above zero', [small, '--default-capacity', 'fast']],
    [2, 'missing required argument', []],
  ])('exits with %i and one JSON document for "%s"', (expected, message, args) => {
    const { status, stdout, stderr } = merlin('topology', 'show', ...args, '--json');
    expect(status).toBe(expected);
    expect(JSON.parse(stdout).diagnostics[0].message).toContain(message);
    expect(stderr).toContain(message);
  });

  it('exits with 0 for help that was asked for, and 2 for no command', () => {
    expect([merlin('--help').status, merlin().status]).toEqual([0, 2]);
  });
});
