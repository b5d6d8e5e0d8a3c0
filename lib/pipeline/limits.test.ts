import { describe, expect, test } from 'vitest';
import { Constraints, MAX_STEPS_OF_ALL_PATHS } from '@/lib/compiler/classify/constraints';
import { preprocess } from '@/lib/compiler/classify/preprocess';
import { MAX_DIAGRAM_STEPS } from '@/lib/packets/diagram';
import { checkPolicy } from './check-policy';
import { compileText, resolveText, sketch } from './testing/run';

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
      'this path expression is too intricate: its automaton takes over 10,000 states',
    ],
    [
      'automaton transitions',
      (size) => statement('true', count(size, (index) => `a${index} b${index}`).join(' | ')),
      50,
      1000,
      'this path expression is too intricate: its automaton takes over 4,000,000 transitions',
    ],
    [
      'steps to build an automaton',
      (size) => statement('true', '. '.repeat(size)),
      100,
      1e5,
      'this path expression is too intricate: its automaton takes over 60,000,000 steps to build',
    ],
    [
      'different path expressions',
      (size) => `[ ${count(size, (index) => `x${index} : false -> a${index}`).join(' ; ')} ]`,
      100,
      50_001,
      'a policy can have at most 50,000 different path expressions; a loop that names s or d inside its path has one for each pair',
    ],
    [
      'members of sets',
      (size) =>
        `a := {${count(size, (index) => `n${index}`)}} ${count(size, (index) => `b${index} := {a, c}`).join(' ')}`,
      300,
      4000,
      'the sets of a policy can hold at most 10,000,000 members in all, counting those of the sets inside them',
    ],
    [
      'hosts that loops name',
      (size) =>
        `foreach (s, d) in cross({${count(size - 1, (index) => `n${index}`)}}, h): udp.dst = 1 -> .* at min(1bps)`,
      32_767,
      32_768,
      'the loops of a policy can name at most 32,767 hosts',
    ],
    [
      'choices that share a sum',
      (size) =>
        `${manyStatements(size)} max(${count(size, (index) => `x${index}`).join(' + ')}, ${size}Mbps) ${count(size, (index) => `min(x${index}, 2Mbps) or min(x${index}, 1Mbps)`).join('\n')}`,
      8,
      200,
      'this formula has too many ways to choose among its "or"s: the search gave up after 300,000 terms',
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

  test('the decision diagram', () => {
    // All the first texts are tested before their partners, so every subset of them needs a node.
    const pairs = count(
      40,
      (index) => `payload contains "<${index}>" and payload contains "[${index}]"`,
    );
    const order = count(40, (index) => `payload contains "<${index}>"`);
    expect(
      errorsOf(`[ a : false and ${order.join(' and ')} -> .* ; b : ${pairs.join(' or ')} -> .* ]`),
    ).toEqual([
      'the predicates up to here are too intricate: their decision diagram takes over 16,000,000 nodes',
    ]);
  });

  // Taking this many steps would be slow, so the counts start at their limits.
  test('steps for all diagrams, and for all automata', () => {
    const policy = resolveText(statement('tcp.dst = 1 or udp.dst = 2'));
    policy.space.steps = MAX_DIAGRAM_STEPS;
    preprocess(policy);
    const constraints = new Constraints(policy);
    constraints.steps = MAX_STEPS_OF_ALL_PATHS;
    constraints.pathOf(policy.statements[0]);
    expect(policy.reporter.diagnostics.map(({ message }) => message)).toEqual([
      'the predicates up to here are too intricate: their decision diagram takes over 200,000,000 steps',
      'the path expressions up to here are too intricate: their automata take over 200,000,000 steps to build',
    ]);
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
    const compileWith = async (length) => {
      const loop = (port) => `foreach (s, d) in cross(h1, h2): udp.dst = ${port} -> .*`;
      return (await compileText(count(length, loop).join('\n'), sketch('h1-s1-s2-h2'))).report;
    };
    expect((await compileWith(1536)).status).toBe('optimal');
    const report = await compileWith(1537);
    expect([report.status, report.diagnostics[0].message]).toEqual([
      'invalid',
      expect.stringMatching(/^more than 1,536 paths to h2 enter s2 by one link/),
    ]);
  });
});

describe('what is long but simple is taken', () => {
  const statements = (length) =>
    `[ ${count(length, (index) => `x${index} : udp.dst = ${index} -> .*`).join(' ; ')} ]`;

  test.each([
    ['many waypoints', statement('true', `.* ${count(30, (i) => `a${i} .*`).join(' ')}`)],
    ['a choice among nodes', statement('true', `.* (${count(5000, (i) => `a${i}`).join('|')}) .*`)],
    [
      'a loop after more names than there can be hosts',
      `a := {${count(40_000, (i) => `a${i}`)}} foreach (s, d) in cross(p, q): true -> .* at min(1bps)`,
    ],
    [
      'unrelated choices that all need their second branch',
      statements(1000) +
        count(1000, (i) => `max(x${i}, 5Mbps), min(x${i}, 6Mbps) or min(x${i}, 4Mbps)`).join('\n'),
    ],
  ])('%s', (_, text) => expect(errorsOf(text)).toEqual([]));

  test('among many terms, those at fault are named', () => {
    const sum = `max(${count(200, (i) => `x${i}`).join(' + ')}, 1Gbps)`;
    const terms = (rate) => count(200, (i) => `${rate}(x${i}, 100Mbps)`).join(' ');
    expect(errorsOf(`${statements(200)} ${sum} ${terms('max')} min(x7, 200Mbps)`)).toEqual([
      "max(x7, 100Mbps) and min(x7, 200Mbps) cannot both hold\na statement's guarantee cannot exceed its cap",
    ]);
    expect(errorsOf(`${statements(200)} ${sum} ${terms('min')}`)).toEqual([
      expect.stringContaining(' and 7 more cannot all hold'),
    ]);
  });
});
