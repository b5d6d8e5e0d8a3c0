// The four rules by brute force, over a universe small enough to list. Nothing here is the verifier's.
import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { ANYWHERE, named, negation, randomRoute, sequence } from '@/lib/pipeline/testing/generate';
import { allows, matches } from '@/lib/pipeline/testing/reference';
import { sketch } from '@/lib/pipeline/testing/run';
import { verifyRefinement } from '.';

const topology = sketch('h1-s1-s2-h2 s1-m1-s2 m1:dpi,nat');
const NEXT = {
  h1: ['s1'],
  h2: ['s2'],
  s1: ['h1', 's2', 'm1'],
  s2: ['h2', 's1', 'm1'],
  m1: ['s1', 's2'],
};
const APPLIED = [
  [],
  ['dpi'],
  ['nat'],
  ['dpi', 'nat'],
  ['nat', 'dpi'],
  ['dpi', 'dpi'],
  ['nat', 'nat'],
];

function* walks(path, end, functionsLeft) {
  for (const at of NEXT[path.at(-1).at]) {
    if (at === end) yield [...path, { at, functions: [] }];
    if (at[0] === 'h' || path.length > 7) continue;
    for (const functions of at === 'm1' ? APPLIED : [[]]) {
      if (functions.length <= functionsLeft)
        yield* walks([...path, { at, functions }], end, functionsLeft - functions.length);
    }
  }
}

const PAIRS = [
  ['h1', 'h2'],
  ['h2', 'h1'],
];
const WALKS = PAIRS.map(([at, end]) => [...walks([{ at, functions: [] }], end, 2)]);
const PACKETS = PAIRS.flatMap((_, pair) => {
  const ip = { pair, 'ip.src': 0x0a000001 + pair };
  const tcp = [22, 80, 99].map((port) => ({ ...ip, 'ip.proto': 6, 'tcp.dst': port }));
  return [{ pair }, { ...ip, 'ip.proto': 17 }, ...tcp];
});

const is = (field, value, text = value) => ({
  op: '=',
  field,
  ranges: [[value, value]],
  source: `${field} = ${text}`,
});
const TESTS = [
  is('tcp.dst', 22),
  is('tcp.dst', 80),
  is('ip.proto', 6),
  is('ip.src', 0x0a000001, '10.0.0.1'),
];
const TRUE = { op: 'true', source: 'true' };
const not = (of) => ({ op: 'not', of, source: `!(${of.source})` });
const join = (op, ...parts) => ({
  op,
  parts,
  source: `(${parts.map(({ source }) => source).join(` ${op} `)})`,
});

const ROUTES = [
  ANYWHERE,
  { op: 'alt', parts: [], source: 'drop' },
  negation(sequence(ANYWHERE, named('m1'), ANYWHERE)),
  ...Array.from({ length: 9 }, (_, seed) => randomRoute(new Random(seed), ['s1', 's2', 'm1'])),
]
  // Naming a host inside a path would let it carry traffic, and these walks pass none.
  .filter(({ source }) => !source.includes('h1'))
  .map((route) => ({
    ...route,
    allowed: WALKS.map((all) => all.map((walk) => allows(route, walk))),
  }));

function randomTerm(random, names, most) {
  const kind = random.pick(['min', 'max', 'max']);
  const added =
    kind === 'max' ? random.shuffled(names).slice(0, random.between(1, 3)) : [random.pick(names)];
  const bps = random.between(kind === 'min' ? 1 : 0, kind === 'min' ? 2 : most);
  return { op: kind, added, bps, source: `${kind}(${added.join(' + ')}, ${bps}bps)` };
}

function randomFormula(random, names, most, depth = 2) {
  const op = depth > 0 ? random.pick(['and', 'and', 'or', 'not', 'term']) : 'term';
  const inner = () => randomFormula(random, names, most, depth - 1);
  return op === 'term'
    ? randomTerm(random, names, most)
    : op === 'not'
      ? not(inner())
      : join(op, inner(), inner());
}

function policyOf(statements, formulas) {
  const list = statements.map(
    ({ name, predicate, path }) => `${name} : ${predicate.source} -> ${path.source}`,
  );
  const text = [`[ ${list.join(' ; ')} ]`, ...formulas.map(({ source }) => source)].join(', ');
  return { statements, formula: join('and', ...formulas), text };
}

/** The child mostly cuts up the parent's statements, so that it is often right, or nearly. */
function randomPair(random) {
  const predicate = () =>
    random.chance(0.3) ? not(random.pick(TESTS)) : random.pick([...TESTS, TRUE]);
  const uppers = random.list(1, 2, (at) => ({
    name: `p${at}`,
    predicate: predicate(),
    path: random.pick([ROUTES[0], random.pick(ROUTES)]),
  }));
  const cuts = random.chance(0.15)
    ? [
        {
          ...uppers[0],
          predicate: join('or', ...uppers.map((one) => one.predicate), uppers[0].predicate),
        },
      ]
    : uppers.flatMap((one) =>
        random.chance(0.6)
          ? [{ ...one, predicate: join('and', one.predicate, predicate()) }, one]
          : one,
      );
  const lowers = cuts.slice(-3).map((one, at) => ({
    name: `c${at}`,
    predicate: random.chance(0.07) ? predicate() : one.predicate,
    path: random.chance(0.3) ? random.pick(ROUTES) : one.path,
  }));
  const [upperNames, lowerNames] = [uppers, lowers].map((all) => all.map(({ name }) => name));
  const whole = {
    op: 'max',
    added: lowerNames,
    bps: 4,
    source: `max(${lowerNames.join(' + ')}, 4bps)`,
  };
  return [
    policyOf(
      uppers,
      random.list(0, 1, () => randomFormula(random, upperNames, 6)),
    ),
    policyOf(lowers, [
      ...random.list(0, 1, () => randomFormula(random, lowerNames, 3)),
      ...(random.chance(0.5) ? [whole] : []),
    ]),
  ];
}

function branchesOf(formula, negated = false) {
  if (formula.op === 'not') return branchesOf(formula.of, !negated);
  if (!formula.parts) return [[{ ...formula, negated }]];
  const all = formula.parts.map((part) => branchesOf(part, negated));
  if ((formula.op === 'or') !== negated) return all.flat();
  return all.reduce(
    (ways, more) => ways.flatMap((way) => more.map((one) => [...way, ...one])),
    [[]],
  );
}

const total = (names, rates) => names.reduce((sum, name) => sum + rates[name], 0);

/** The branches that can hold, each with its least guarantees and all the caps that go with them. */
function casesOf({ statements, formula }) {
  const names = statements.map(({ name }) => name);
  const everyCaps = names.reduce(
    (all, name) =>
      all.flatMap((caps) =>
        [0, 1, 2, 3, 4, 5, 6, 7, Infinity].map((bps) => ({ ...caps, [name]: bps })),
      ),
    [{}],
  );
  return branchesOf(formula).flatMap((terms) => {
    const floors = (name) =>
      terms.filter((one) => one.op === 'min' && !one.negated && one.added[0] === name);
    const mins = Object.fromEntries(
      names.map((name) => [name, Math.max(0, ...floors(name).map(({ bps }) => bps))]),
    );
    const holds = ({ op, added, bps, negated }, caps) =>
      negated !== (op === 'min' ? total(added, mins) >= bps : total(added, caps) <= bps);
    const caps = everyCaps.filter(
      (one) =>
        names.every((name) => mins[name] <= one[name]) && terms.every((term) => holds(term, one)),
    );
    return caps.length > 0 ? [{ terms, mins, caps }] : [];
  });
}

/** The rules that are broken, or undefined if one of the policies is no policy. */
function brokenRules(parent, child) {
  const handlers = ({ statements }) =>
    PACKETS.map((packet) => statements.find(({ predicate }) => matches(predicate, packet)));
  const [uppers, lowers] = [parent, child].map(handlers);
  const isIdle = (policy, found) => policy.statements.some((one) => !found.includes(one));
  const [given, asked] = [parent, child].map(casesOf);
  if (isIdle(parent, uppers) || isIdle(child, lowers) || !given.length || !asked.length)
    return undefined;

  const both = [...PACKETS.keys()].filter((at) => uppers[at] && lowers[at]);
  const under = (names) => [
    ...new Set(both.filter((at) => names.includes(uppers[at].name)).map((at) => lowers[at].name)),
  ];
  const isWider = (at) => {
    const [outer, inner] = [uppers, lowers].map(
      (found) => found[at].path.allowed[PACKETS[at].pair],
    );
    return inner.some((isAllowed, walk) => isAllowed && !outer[walk]);
  };
  const sends = (name) => child.statements.find((one) => one.name === name).path.source !== 'drop';
  const covers = (upper, { mins, caps }) =>
    parent.statements.every(({ name }) => total(under([name]), mins) <= upper.mins[name]) &&
    upper.terms.every(
      ({ op, added, bps, negated }) =>
        op !== 'max' ||
        negated ||
        caps.every((one) => total(under(added).filter(sends), one) <= bps),
    );
  return [
    ...(PACKETS.some((_, at) => !uppers[at] !== !lowers[at]) ? ['packets'] : []),
    ...(both.some(isWider) ? ['paths'] : []),
    ...(asked.every((lower) => given.some((upper) => covers(upper, lower))) ? [] : ['rates']),
  ];
}

const ruleOf = ({ message }) =>
  /left out|does not hand over/.test(message)
    ? 'packets'
    : /allows a path/.test(message)
      ? 'paths'
      : 'rates';

test('the verifier finds exactly the rules that enumeration finds broken', () => {
  const seen = { '': 0, packets: 0, paths: 0, rates: 0 };
  for (const seed of seeds(1200)) {
    const [parent, child] = randomPair(new Random(seed));
    const broken = brokenRules(parent, child);
    if (!broken) continue;
    const { valid, diagnostics } = verifyRefinement(parent.text, child.text, topology);
    const found = new Set(diagnostics.filter(({ severity }) => severity === 'error').map(ruleOf));
    const where = `seed ${seed}\n${parent.text}\n${child.text}\n${JSON.stringify(diagnostics)}`;
    expect({ valid, found }, where).toEqual({ valid: broken.length === 0, found: new Set(broken) });
    // With no topology there are more paths and packets, so it may refuse more, but never less.
    if (!valid) expect(verifyRefinement(parent.text, child.text).valid, where).toBe(false);
    if (broken.length < 2) seen[broken.join()]++;
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});
