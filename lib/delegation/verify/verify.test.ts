import { describe, expect, test } from 'vitest';
import { sketch } from '@/lib/pipeline/testing/run';
import { verifyRefinement } from '.';

const topology = sketch('h1-s1-s2-h2 h3-s1 s1-s3-s2 s1-m1 m1:dpi,log');
const said = (parent, child, on?) =>
  verifyRefinement(parent, child, on).diagnostics.map(
    ({ severity, line, column, message }) => `${line}:${column} ${severity}: ${message}`,
  );

const PAIR = 'ip.src = 192.168.1.1 and ip.dst = 192.168.1.2';
const PARENT = `[x : (${PAIR}) -> .*], max(x, 100MB/s)`;
const CHILD = `[x : (${PAIR} and tcp.dst = 80) -> .* log .*],
[y : (${PAIR} and tcp.dst = 22) -> .* ],
[z : (${PAIR} and !(tcpDst=22|tcpDst=80)) -> .* dpi .*],
max(x, 50MB/s) and max(y, 25MB/s) and max(z, 25MB/s)`;

describe("the paper's example", () => {
  test('is accepted', () => {
    expect(verifyRefinement(PARENT, CHILD)).toEqual({
      valid: true,
      diagnostics: [],
      parentDiagnostics: [],
    });
  });

  test.each([
    ['packets left out', PARENT, CHILD.replace('tcpDst=80', 'tcpDst=80|tcpDst=23')],
    [
      'packets added',
      PARENT,
      CHILD.replace(`${PAIR} and tcp.dst = 22`, 'ip.src = 192.168.1.1 and tcp.dst = 22'),
    ],
    ['a function removed', CHILD, CHILD.replace('.* log .*', '.*')],
    ['a function made optional', CHILD, CHILD.replace('.* log .*', '.* log? .*')],
    ['a wider path', PARENT.replace('.*', '.* s1 .*'), PARENT.replace('.*', '.* (s1 | s2) .*')],
    ['one part uncapped', PARENT, CHILD.replace(' and max(y, 25MB/s)', '')],
    ['caps that add up to too much', PARENT, CHILD.replace('50MB/s', '51MB/s')],
    [
      'guarantees that add up to too much',
      `${PARENT} and min(x, 10Mbps)`,
      `${CHILD} and min(x, 6Mbps) and min(z, 5Mbps)`,
    ],
    ['a guarantee where there was none', PARENT, `${CHILD} and min(y, 1Mbps)`],
    [
      'a branch that is uncapped',
      PARENT,
      CHILD.replace('max(z, 25MB/s)', '(max(z, 25MB/s) or !min(z, 1Mbps))'),
    ],
    [
      'a branch that is too much',
      PARENT,
      CHILD.replace('max(z, 25MB/s)', '(max(z, 25MB/s) or max(z, 1Gbps))'),
    ],
    ['a negated cap', PARENT, CHILD.replace('max(z,', '!max(z,')],
    [
      'a sum that could be split against the parent',
      CHILD,
      CHILD.replace('max(y, 25MB/s) and max(z, 25MB/s)', 'max(y + z, 50MB/s)'),
    ],
  ])('is refused with %s', (_, parent, child) => {
    expect(verifyRefinement(parent, child).valid).toBe(false);
    expect(said(parent, child).join('\n')).toMatchSnapshot();
  });

  test('may take less of a guarantee, with a notice', () => {
    expect(said(`${PARENT} and min(x, 10Mbps)`, `${CHILD} and min(x, 4Mbps)`)).toEqual([
      "1:2 notice: the guarantees under the parent's min(x, 10Mbps) take 4 Mbps of its 10 Mbps",
    ]);
  });
});

describe('on a topology', () => {
  const one = (path) => `[ x : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 -> ${path} ]`;
  const holds = (parent, child) => verifyRefinement(parent, child, topology).valid;

  test('passing a function is not applying it', () => {
    expect(said(one('.* dpi .*'), one('.* m1 .*'), topology)).toEqual([
      "1:50 error: x allows a path that the parent's x does not\n" +
        'for example, a packet from h1 to h2 with eth.type = ipv4 may take h1 → s1 → m1 → s1 → s2 → h2, with no function applied\n' +
        'the parent allows only .* dpi .*',
    ]);
  });

  test('only the paths that the network has count', () => {
    expect(holds(one('.* m1 .*'), one('.* dpi .*'))).toBe(true);
    expect(holds(one('h1 .* s2 h2'), one('.*'))).toBe(true);
    expect(holds(one('.* s3 .*'), one('.*'))).toBe(false);
  });

  test('a host carries traffic only if the parent lets it', () => {
    expect(said(one('.*'), one('.* h3 .*'), topology)[0]).toContain(
      'does not let the host h3 carry',
    );
    expect(holds(one('.* h3? .*'), one('.* h3 .*'))).toBe(true);
  });

  test.each([
    ['foreach', 'at max(5Mbps)', 'foreach', 'at max(5Mbps)', true],
    ['foreach', 'at max(5Mbps)', 'forall', 'at max(5Mbps)', true],
    ['foreach', 'at max(5Mbps)', 'forall', 'at max(6Mbps)', false],
    ['forall', 'at max(10Mbps)', 'foreach', 'at max(5Mbps)', true],
    ['forall', 'at max(10Mbps)', 'foreach', 'at max(6Mbps)', false],
    ['foreach', 'at min(5Mbps)', 'forall', 'at min(10Mbps)', true],
    ['foreach', 'at min(5Mbps)', 'forall', 'at min(11Mbps)', false],
    ['forall', 'at min(10Mbps)', 'foreach', 'at min(6Mbps)', false],
  ])('%s %s over two pairs, refined by %s %s: %s', (upper, given, lower, asked, valid) => {
    const loop = (word, rates) => `${word} (s, d) in cross({h1, h3}, h2): true -> .* ${rates}`;
    for (const on of [topology, undefined])
      expect(verifyRefinement(loop(upper, given), loop(lower, asked), on).valid).toBe(valid);
  });

  test("a loop's ends are those of each pair", () => {
    const loop = (path) => `foreach (s, d) in cross({h1, h3}, h2): true -> ${path}`;
    expect(holds(loop('.* s .* s3 .*'), loop('s1 s s1 s3 .*'))).toBe(true);
    expect(holds(loop('.* s1 s s1 .*'), loop('.* s1 h1 s1 .*'))).toBe(false);
  });
});

test('many parts of one field are verified as few are', () => {
  const ports = Array.from(
    { length: 40 },
    (_, port) => `p${port} : tcp.dst = ${port} -> .* dpi .*`,
  );
  const child = (rest) => `[ ${ports.join('\n')}\n rest : ${rest} ]`;
  const parent = '[ low : tcp.dst in 0..9 -> .* dpi .* ; high : ip.proto = tcp -> .* s1 .* ]';
  expect(said(parent, child('ip.proto = tcp -> .*'), topology)).toEqual([]);
  expect(said(parent, child('tcp.dst != 99 -> .*'), topology).join()).toContain('tcp.dst = 99');
  expect(said(parent, child('ip.proto = tcp -> .*')).at(-1)).toContain('rest allows a path');
});

test('a path that is written again is refused in its own place', () => {
  const child = '[ a : tcp.dst = 1 -> .* s2 .* ;\n  bb : tcp.dst = 2 -> .* s2 .* ; ]';
  const { diagnostics } = verifyRefinement('[ x : tcp.dst in 1..2 -> .* s1 .* ]', child);
  expect(diagnostics).toMatchObject([
    { line: 1, column: 22, endColumn: 30 },
    { line: 2, column: 23, endColumn: 31 },
  ]);
});

test("each side's own faults are its own", () => {
  const verdict = verifyRefinement(
    '[ x : true -> nowhere ]',
    '[ y : true -> .* ], max(z, 1Mbps)',
    topology,
  );
  expect(verdict.valid).toBe(false);
  expect(verdict.parentDiagnostics).toMatchObject([{ column: 15 }]);
  expect(verdict.diagnostics).toMatchObject([
    { message: expect.stringContaining('no statement called z') },
  ]);
  expect(said(PARENT, `${PARENT} and min(x, 1Gbps)`)[0]).toContain('cannot both hold');
});

test('a formula with too many ways to choose is refused, and independent choices are not', () => {
  const names = Array.from({ length: 60 }, (_, port) => `p${port}`);
  const statements = `[ ${names.map((name, port) => `${name} : tcp.dst = ${port} -> .*`).join('\n')} ]`;
  const choices = names.map((name) => `(max(${name}, 1Mbps) or max(${name}, 2Mbps))`).join(' and ');
  const parent = (mbps) => `[ x : tcp.dst in 0..59 -> .* ], max(x, ${mbps}Mbps)`;
  expect(said(parent(120), `${statements}, ${choices}`)).toEqual([]);
  expect(said(parent(119), `${statements}, ${choices}`)[0]).toContain('add up to 120 Mbps');
  const tied = `${statements}, ${choices} and max(${names.join(' + ')}, 1Gbps)`;
  expect(said(parent(120), tied)[0]).toContain('too many ways');
});
