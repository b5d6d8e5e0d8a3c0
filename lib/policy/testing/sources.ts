import { randomExpression, randomPredicate } from '@/lib/pipeline/testing/generate';
import { parsePolicy } from '../parse';
import { Reporter } from '../reporter';

const NAMES = [
  'a',
  'b',
  'at',
  'in',
  'true',
  '"drop"',
  '"and"',
  '"min"',
  'Zürich',
  '"core 1"',
  '"q\\"\\\\\\n"',
  '“curly”',
  '"ﬁ"',
];
const RATES = ['1Mbps', '2.5 GBps', '100MB/s', '7 kbit/s', '0', '1e3bps'];
const COMMENTS = ['# one\n', '// two \r\n', '(* three *)', '(* four\n  lines *)'];

/** The text of a policy that uses all of the syntax. It parses, but need not make sense. */
export function randomSource(random) {
  const name = () => random.pick(NAMES);
  const gap = () =>
    ` ${random.list(0, random.chance(0.15) ? 2 : 0, () => random.pick([...COMMENTS, '\n', '\n\n'])).join(' ')} `;
  const set = (depth) =>
    depth > 0 && random.chance(0.6)
      ? `{${random.list(0, 3, () => set(depth - 1)).join(random.pick([',', ';']) + gap())}}`
      : random.pick([name(), '10.0.0.1', 'AA:0:0:0:0:1']);
  const body = () => {
    const path = random.chance(0.1)
      ? 'drop'
      : randomExpression(random, [...NAMES, '10.0.0.2']).source;
    return `${randomPredicate(random, { payloads: true }).source}${gap()}-> ${path}`;
  };
  const formula = (depth) => {
    const kind = depth > 0 ? random.pick(['and', 'or', '!', 'term']) : 'term';
    if (kind === '!') return `!${formula(depth - 1)}`;
    if (kind !== 'term')
      return `(${random.list(2, 4, () => formula(depth - 1)).join(`${gap()}${kind} `)})`;
    const addends = random.list(1, 3, () => (random.chance(0.2) ? random.pick(RATES) : name()));
    return `${random.pick(['min', 'MAX'])}(${addends.join(' + ')}, ${random.pick(RATES)})`;
  };
  const items = [
    () => `${name()} := ${set(2)}`,
    () =>
      `[${gap()}${random.list(0, 3, () => `${name()} : ${body()}`).join(random.pick([';', '']) + gap())}${gap()}]`,
    () => formula(2),
    () => `weight(${name()}, ${random.between(1, 9)})`,
    () => {
      const rates = random
        .shuffled(['min', 'max'])
        .slice(random.between(0, 2))
        .map((kind) => `${kind}(${random.pick(RATES)})`);
      const head = `${random.pick(['foreach', 'forall'])} (s, d) in ${random.pick(['cross', 'zip', 'distinct'])}(${set(1)}, ${set(1)})`;
      return `${head}:${gap()}${body()}${rates.length > 0 ? ` at ${rates.join(random.pick([' ', ' and ']))}` : ''}`;
    },
  ];
  return (
    gap() +
    random.list(1, 5, () => random.pick(items)() + random.pick(['', ';', ',']) + gap()).join('')
  );
}

/** What a text says, without where it says it. */
export function treeOf(source) {
  const reporter = new Reporter(source);
  const { items, comments } = parsePolicy(reporter);
  const tree = JSON.parse(
    JSON.stringify(items, (key, value) => (key === 'from' || key === 'to' ? undefined : value)),
  );
  return { items: tree, comments: comments.map(({ text }) => text), failed: reporter.failed };
}

const SLIPS = [...'[](){};:,"#!*a1 \n', '(*', '*)', '->', ':=', ' and ', ' at ', ' min(', '\r\n'];

/** The text after a slip of the fingers: a few characters lost, gained, or both. */
export function slip(random, text) {
  const at = random.between(0, text.length);
  const gained = random.chance(0.7) ? random.pick(SLIPS) : '';
  return text.slice(0, at) + gained + text.slice(at + random.pick([0, 0, 1, 3]));
}
