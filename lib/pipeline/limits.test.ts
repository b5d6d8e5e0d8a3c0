import { describe, expect, test } from 'vitest';
import { checkPolicy } from './check-policy';
import { compileText, sketch } from './testing/run';

const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const statement = (predicate, path = '.*') => `[ x : ${predicate} -> ${path} ]`;
const errorsOf = (text, topology?) =>
  checkPolicy(text, topology)
    .filter(({ severity }) => severity === 'error')
    .map(({ message }) => message);

describe('input within a limit is taken, and input far past it is refused by name', () => {
  const nesting = 'this is nested more than 200 levels deep';
  const chain = (length) => count(length, (index) => `a${index} := {a${index + 1}}`).join('\n');
  const manyStatements = (length) =>
    `[ ${count(length, (index) => `x${index} : udp.dst = ${index} -> .*`).join(' ; ')} ]`;
  const tangled = (length) =>
    `${manyStatements(length)} min(${count(length, (index) => `x${index}`).join(' + ')}, 1Gbps) and max(x0 + x1, 1Mbps)`;

  test.each([
    [
      'length',
      (size) => `#${'.'.repeat(size - 1)}`,
      16e6,
      16e6 + 1,
      'a policy can be at most 16,000,000 characters long; loops and sets say the same in less',
    ],
    [
      'brackets in a predicate',
      (size) => statement(`${'('.repeat(size)}true${')'.repeat(size)}`),
      200,
      1e5,
      nesting,
    ],
    ['negations', (size) => statement(`${'!'.repeat(size)}true`), 200, 1e5, nesting],
    [
      'brackets in a path',
      (size) => statement('true', `${'('.repeat(size)}.*${')'.repeat(size)}`),
      199,
      1e5,
      nesting,
    ],
    [
      'repetitions in brackets',
      (size) => statement('true', `${'('.repeat(size)}.${`)${'*'.repeat(size)}`.repeat(size)}`),
      199,
      1000,
      nesting,
    ],
    [
      'brackets in a formula',
      (size) => `${statement('true')} ${'('.repeat(size)}max(x, 1Mbps)${')'.repeat(size)}`,
      200,
      1e5,
      nesting,
    ],
    ['braces', (size) => `a := ${'{'.repeat(size)}b${'}'.repeat(size)}`, 200, 1e5, nesting],
    [
      'sets through sets',
      chain,
      200,
      1e4,
      'the set a200 is defined through more than 200 other sets',
    ],
    [
      'payload texts',
      (size) => statement(count(size, (index) => `payload contains "<${index}>"`).join(' or ')),
      1000,
      1e4,
      'a policy can look for at most 1,000 different texts in payloads',
    ],
    [
      'automaton states',
      (size) =>
        statement('true', `.* a ${'(a|b|c) '.repeat(size)}`.replaceAll('(a|b|c)', '(a b|b a|c a)')),
      5,
      60,
      expect.stringMatching(/^this path expression is too intricate: its automaton takes over/),
    ],
    [
      'statements in uneven sums',
      tangled,
      30,
      1000,
      'an even split does not satisfy these sums, and an uneven one is sought for at most 100 statements that share sums',
    ],
  ])('%s', (_, make, within, past, message) => {
    expect(errorsOf(make(within))).toEqual([]);
    expect(errorsOf(make(past))[0]).toEqual(message);
  });

  test('diagnostics', () => {
    const errors = errorsOf(`[ ${'x : nope -> .* ; '.repeat(1e4)} ]`);
    expect([errors.length, errors.at(-1)]).toEqual([101, 'only the first 100 errors are shown']);
  });

  test('traffic classes', () => {
    const star = sketch(count(2300, (index) => `h${index}-s1`).join(' '));
    expect(errorsOf(statement('true'), star)).toEqual([
      'a policy can have at most 5,000,000 traffic classes, one for each statement and pair of hosts',
    ]);
  });

  test('rules for one pair', async () => {
    const { report } = await compileText(
      statement('eth.type in 0x1000..0x7fff'),
      sketch('h1-s1-h2'),
    );
    expect([report.status, report.diagnostics[0].message]).toEqual([
      'invalid',
      expect.stringContaining('take over 16,000 OpenFlow rules'),
    ]);
  });

  test('tags on one link', async () => {
    const topology = sketch(count(130, (index) => `h${index}-s${index % 2}`).join(' ') + ' s0-s1');
    const { report } = await compileText(
      'foreach (s, d) in distinct(hosts, hosts): true -> .* at min(1bps)',
      topology,
    );
    expect([report.status, report.diagnostics[0].message]).toEqual([
      'invalid',
      expect.stringMatching(/^more than 4,094 paths and trees enter s. by one link/),
    ]);
  });
});
