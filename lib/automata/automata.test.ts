import { describe, expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { randomExpression, randomPath, topologyOf } from '@/lib/pipeline/testing/generate';
import { allows } from '@/lib/pipeline/testing/reference';
import { resolveText } from '@/lib/pipeline/testing/run';
import { patternOf } from '@/lib/policy/resolve/pattern';
import { anyGround } from './any-ground';
import { accepts } from './automaton';
import { buildAutomaton, buildNondeterministic } from './build';
import { pathBeyond } from './inclusion';
import { complement, examplePath } from './operations';

const LOCATIONS = ['a', 'b', 'c', 'd'];
const NAMED = LOCATIONS.slice(0, 3);
const topology = topologyOf(
  LOCATIONS.map((name) => ({ name, kind: 'middlebox', functions: ['dpi', 'nat'] })),
  [{ a: 'a', b: 'b' }],
);

function patternIn(source) {
  const policy = resolveText(`[ x : true -> ${source} ]`, topology);
  return patternOf(policy.statements[0].syntax.path, policy.scope);
}

const automatonOf = (source) => buildAutomaton(patternIn(source));

function pathOutside(outerSource, innerSource) {
  const [outer, inner] = [automatonOf(outerSource), buildNondeterministic(patternIn(innerSource))];
  return pathBeyond(outer, inner, anyGround([outer, inner.alphabet]), () => {});
}

const toVisits = (path) =>
  path.map(({ at, functions }) => ({ location: LOCATIONS.indexOf(at), functions }));
const fromVisits = (visits) =>
  visits.map(({ location, functions }) => ({
    at: LOCATIONS[location] ?? `${location}`,
    functions,
  }));

test('automata, their complements and their inclusion agree with the reference interpreter', () => {
  let accepted = 0;
  for (const seed of seeds(200)) {
    const random = new Random(seed);
    const [one, other] = [0, 1].map(() => randomExpression(random, NAMED));
    const first = automatonOf(one.source);
    const opposite = complement(first);
    const [example, outside] = [examplePath(first), pathOutside(other.source, one.source)];
    const where = `seed ${seed}: ${one.source} and ${other.source}`;
    if (example) expect(allows(one, fromVisits(example)), where).toBe(true);
    if (outside)
      expect(
        [one, other].map((part) => allows(part, fromVisits(outside))),
        where,
      ).toEqual([true, false]);
    for (const visits of [example, outside]) {
      expect(
        visits?.some(({ location }, index) => location === visits[index - 1]?.location) ?? false,
        where,
      ).toBe(false);
    }

    for (let round = 0; round < 40; round++) {
      const path = randomPath(random, LOCATIONS);
      const [inOne, inOther] = [allows(one, path), allows(other, path)];
      const verdicts = [first, opposite].map((automaton) => accepts(automaton, toVisits(path)));
      expect(verdicts, `${where} on ${JSON.stringify(path)}`).toEqual([inOne, !inOne]);
      if (inOne) expect(example, where).toBeDefined();
      if (inOne && !inOther && path.length > 1) expect(outside, where).toBeDefined();
      accepted += Number(inOne);
    }
  }
  expect(accepted).toBeGreaterThan(1000);
}, 600_000);

test("without functions, a path matches when a regular expression matches it with locations repeated, as in the paper's lemma", () => {
  const toRegExp = (part) => {
    if (part.op === 'at') return `[${(part.names ?? LOCATIONS).join('')}]`;
    if (part.op === 'apply') return '[]';
    return part.parts
      ? `(?:${part.parts.map(toRegExp).join(part.op === 'alt' ? '|' : '')})`
      : `(?:${toRegExp(part.of)})${part.op}`;
  };
  // An expression of depth 2 has at most nine elements in a row, and no repeat within a star helps.
  const stutters = ([first, ...rest], spare) =>
    first
      ? Array.from({ length: spare + 1 }, (_, extra) =>
          stutters(rest, spare - extra).map((tail) => first.at.repeat(extra + 1) + tail),
        ).flat()
      : [''];
  for (const seed of seeds(150)) {
    const random = new Random(seed);
    const expression = randomExpression(random, NAMED, 2, ['seq', 'seq', 'alt', '*', '?', 'leaf']);
    const regExp = new RegExp(`^${toRegExp(expression)}$`);
    const [plain, negated] = [expression.source, `!${expression.source}`].map(automatonOf);
    for (let round = 0; round < 10; round++) {
      const path = randomPath(random, LOCATIONS)
        .slice(0, 3)
        .map(({ at }) => ({ at, functions: [] }));
      const expected = stutters(path, 8).some((word) => regExp.test(word));
      expect(
        [plain, negated].map((automaton) => accepts(automaton, toVisits(path))),
        `seed ${seed}`,
      ).toEqual([expected, !expected]);
    }
  }
});

describe('what a path matches', () => {
  const path = (text) =>
    text
      .split(' ')
      .map((stop) => stop.split('+'))
      .map(([at, ...functions]) => ({ at, functions }));

  test.each([
    ['.* dpi .* nat .*', 'a b+dpi+nat c', true],
    ['.* dpi .* nat .*', 'a b+nat+dpi c', false],
    ['.* dpi .*', 'a b c', false],
    ['.* dpi dpi .*', 'a b+dpi c', false],
    ['a b c', 'a b+dpi c', true],
    ['a a b b c', 'a b c', true],
    ['!(a b c)', 'a b c', false],
    ['a !b c', 'a b c', false],
    ['a !b c', 'a d c', true],
    ['a !b dpi c', 'a b d+dpi c', false],
    ['.* b !(.* b .*)', 'a b c', true],
    ['a b* c', 'a c', true],
    ['a b+ c', 'a c', false],
    ['a b? c | d', 'd', true],
    ['drop', 'a b', false],
  ])('%s on %s: %s', (source, stops, expected) => {
    expect(accepts(automatonOf(source), toVisits(path(stops)))).toBe(expected);
  });

  test('adding a function narrows an expression, and merely passing its node does not do', () => {
    expect(pathOutside('.* nat .*', '.* nat .* dpi .*')).toBeUndefined();
    expect(fromVisits(pathOutside('.* dpi .*', 'a b'))).toEqual(path('a b'));
  });
});
