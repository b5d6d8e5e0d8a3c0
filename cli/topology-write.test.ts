import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { accepted } from '@/lib/topology/testing/outcomes';
import { merlin, scratchFiles } from './testing/run';

const write = scratchFiles();
const small = write('small.dot', 'graph { s1 -- s2 }');

describe('merlin topology convert', () => {
  it('writes the format of the extension, or of the flag', () => {
    const out = `${small}.GraphML`;
    expect(merlin('topology', 'convert', small, out, '--add-hosts').status).toBe(0);
    expect(readFileSync(out, 'utf8')).toMatch(/^<\?xml/);
    expect(accepted(readFileSync(out)).nodes).toHaveLength(4);
    const { stderr } = merlin('topology', 'convert', small, out, '--format', 'containerlab');
    expect(readFileSync(out, 'utf8')).toContain('kind: ovs-bridge');
    expect(stderr).toContain('GraphML warning: containerlab does not limit');
  });

  it.each([
    [1, 'not valid DOT', write('bad.dot', 'graph {'), `${small}.json`],
    [2, 'or give --format', small, `${small}.txt`],
    [2, 'no such folder', small, `${small}.missing/out.json`],
    [2, 'name another file', `${small}.dot`, `${small}.dot`],
  ])('exits with %i and writes nothing for "%s"', (expected, message, from, to) => {
    const { status, stderr } = merlin('topology', 'convert', from, to);
    expect([status, existsSync(to)]).toEqual([expected, false]);
    expect(stderr).toContain(message);
  });
});

describe('merlin topology generate', () => {
  it('prints Merlin JSON, or writes a file', () => {
    const ring = ['topology', 'generate', 'ring', '--switches', '5', '--capacity', '10G'];
    const { links } = JSON.parse(merlin(...ring).stdout);
    expect(links.map(({ capacityBps }) => capacityBps)).toEqual(Array(10).fill(1e10));
    expect(merlin(...ring, '--out', `${small}.gv`).stdout).toBe('');
    expect(accepted(readFileSync(`${small}.gv`)).links).toEqual(links);
  });

  it.each([
    [1, 'k must be an even number from 2 to 40', ['fat-tree', '--k', '5']],
    [2, "unknown command 'torus'", ['torus']],
  ])('exits with %i for "%s"', (expected, message, args) => {
    const { status, stdout, stderr } = merlin('topology', 'generate', ...args);
    expect([status, stdout]).toEqual([expected, '']);
    expect(stderr).toContain(message);
  });
});
