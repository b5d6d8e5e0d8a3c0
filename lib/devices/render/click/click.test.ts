import { describe, expect, it } from 'vitest';
import { clickFiles, renderClick } from './index';

const NOTHING = { logs: false, cases: [], dropsOthers: false };
const prefix = (address, length) => ({ address, length });

const EVERYTHING = {
  logs: true,
  dropsOthers: true,
  dscp: 46,
  cases: [
    { match: { ip_src: { value: 0x0a010000, mask: 0xffff0000 } }, texts: [], drops: false },
    { match: { ip_proto: 6, tcp_dst: { value: 136, mask: 0xfffc } }, texts: [], drops: true },
    ...[...'abcdefghijklmnopq'].map((text) => ({ match: {}, texts: [text], drops: true })),
  ],
  nat: {
    replies: [prefix(0x64400000, 10)],
    translations: [
      { from: prefix(0x0a000001, 32), to: prefix(0x64400001, 32) },
      { from: prefix(0x0a020000, 23), to: prefix(0x64400200, 23) },
    ],
  },
};

describe('Click', () => {
  // The real router has run this file. Run it there again after a change.
  it('renders every part of a program', async () => {
    await expect(renderClick(EVERYTHING, 65000)).toMatchFileSnapshot('testing/everything.click');
  });

  it('reads nothing if it only logs, so that frames with two tags pass', () => {
    expect(renderClick({ ...NOTHING, logs: true }, 1)).toMatch(/seen -> Print\(.*\) -> out;/);
    expect(renderClick({ ...NOTHING, dscp: 0 }, 1)).toContain('16/8100');
  });

  it('takes a later fragment for port 0, as a switch does', () => {
    const patternOf = (udp_dst) => {
      const cases = [{ match: { ip_proto: 17, udp_dst }, texts: [], drops: true }];
      return /IPClassifier\((.*),/.exec(renderClick({ ...NOTHING, cases }, 1))[1];
    };
    expect(patternOf({ value: 0, mask: 0xfc00 })).toBe(
      'ip proto 17 and ((dst udp port & 64512 == 0) or ip[6:2] & 8191 != 0)',
    );
    expect(patternOf(53)).toBe('ip proto 17 and dst udp port 53');
  });

  it("holds a user's text only in hex, and no name", () => {
    const program = { ...NOTHING, cases: [{ match: {}, texts: ['é$(x)'], drops: true }] };
    const own = { node: 'Oslo', name: 'sieve', port: 1, returnPort: 1 };
    const files = clickFiles({
      functions: [program, 'external', 'missing'].map((program) => ({ ...own, program })),
    });
    expect(files).toHaveLength(1);
    expect(files[0].text).toContain('0/c3a924287829');
    expect(files[0].text).not.toMatch(/é|\(x\)|Oslo|sieve/);
  });

  it('chains long classifiers, and declares each element before it is named', () => {
    const cases = Array.from({ length: 70 }, (_, port) => ({
      match: { ip_proto: 17, udp_dst: port },
      texts: port < 68 ? [] : ['a', 'b'],
      drops: port % 2 === 0,
    }));
    const [declarations, connections] = renderClick({ ...NOTHING, cases }, 1).split('\n\n');
    const declared = [...declarations.matchAll(/^(\w+) ::/gm)].map(([, name]) => name);
    const named = [...connections.matchAll(/(?:^|-> (?:\[\d\])?)([a-z]\w*)/gm)].map(
      ([, name]) => name,
    );
    expect([...new Set(named)].sort()).toEqual(declared.sort());
    expect(connections).toContain('rule0[32] -> rule0_1;');
    expect(declarations.match(/dst udp port/g)).toHaveLength(70);
  });
});
