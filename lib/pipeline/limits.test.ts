import { describe, expect, test } from 'vitest';
import { Constraints, MAX_STEPS_OF_ALL_PATHS } from '@/lib/compiler/classify/constraints';
import { preprocess } from '@/lib/compiler/classify/preprocess';
import { MAX_DIAGRAM_STEPS } from '@/lib/packets/diagram';
import { checkPolicy } from './check-policy';
import { resolveText } from './testing/run';

const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const statement = (predicate, path = '.*') => `[ x : ${predicate} -> ${path} ]`;
const errorsOf = (text) =>
  checkPolicy(text)
    .filter(({ severity }) => severity === 'error')
    .map(({ message }) => message);

// The limits that take time or memory to reach are tried on the command, in bench/limits.
describe('input within a limit is taken, and input far past it is refused by name', () => {
  const nesting = 'this is nested more than 200 levels deep';
  test.each([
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
      (size) => count(size, (index) => `a${index} := {a${index + 1}}`).join('\n'),
      200,
      1e4,
      'the set a200 is defined through more than 200 other sets',
    ],
  ])('%s', (_, make, within, past, message) => {
    expect(errorsOf(make(within))).toEqual([]);
    expect(errorsOf(make(past))[0]).toEqual(message);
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
