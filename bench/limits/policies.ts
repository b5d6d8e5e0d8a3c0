import { addressOf, type Limit, line, padded, star, times, topologyOf } from './limit';

type Attempt = Limit['attempt'];

export const statement = (predicate: string, path = '.*'): string =>
  `[ x : ${predicate} -> ${path} ]`;

/** Named x0, x1 and so on. */
export const statements = (count: number, body = (at: number) => `udp.dst = ${at} -> .*`): string =>
  `[ ${times(count, (at) => `x${at} : ${body(at)}`).join(' ;\n')} ]`;

export const sumOf = (count: number): string => times(count, (at) => `x${at}`).join(' + ');

const checked =
  (make: (size: number) => string): Attempt =>
  (size, product) =>
    product.merlin(['check', 'policy'], { policy: make(size) });

const compiled =
  (make: (size: number) => [topology: object, policy: string]): Attempt =>
  (size, product) => {
    const [topology, policy] = make(size);
    return product.merlin(['compile', 'topology', 'policy', '--time-limit', '600'], {
      topology,
      policy,
    });
  };

const within = (size: number, open: string, inner: string, close = ''): string =>
  open.repeat(size) + inner + close.repeat(size);

const nesting = (by: string, make: (size: number) => string): Limit => ({
  what: 'Levels of nesting in a policy',
  most: 200,
  by,
  attempt: checked(make),
  far: 100_000,
});

const text = (name: string, at: number): string => `payload contains "${name}${at}"`;

/**
 * All the first texts are tested before their partners, so every subset of them needs a node. Each
 * statement has its pairs in another order, which takes new steps, and new nodes if they `shift`.
 */
function pairedTexts(count: number, pairs: number, shift: (of: number) => number) {
  const order = times(pairs, (at) => text('a', at)).join(' and ');
  const anyPair = (of: number) =>
    times(pairs, (at) => (at + of) % pairs)
      .map((at) => `${text('a', at)} and ${text('b', at + shift(of))}`)
      .join(' or ');
  const all = statements(count, (of) => `udp.dst = ${of} and (${anyPair(of)}) -> .*`);
  return `[ order : false and ${order} -> .* ]\n${all}`;
}

const toAndFro = (length: number): string => times(length, (at) => 'ab'[at % 2]).join(' ');

export const POLICY_LIMITS: Limit[] = [
  {
    what: 'Characters in a policy',
    most: 16_000_000,
    attempt: checked((size) => {
      const body = (at: number) => `ip.src = ${addressOf(at)} and tcp.dst = 80 -> .*`;
      const rates = times(150_000, (at) => `min(x${at}, 1kbps)`).join('\n');
      return padded(`${statements(150_000, body)}\n${rates}`, size);
    }),
    far: 31_000_000,
  },
  {
    what: 'Bytes in a file',
    most: 32_000_000,
    by: 'a policy',
    attempt: checked((size) => `${statement('true')} #${'€'.repeat((size - 22) / 3)}`),
    far: 100_000_000,
    says: '32 MB',
  },
  nesting('brackets in a predicate', (size) => statement(within(size, '(', 'true', ')'))),
  nesting('negations', (size) => statement(within(size, '!', 'true'))),
  nesting('brackets in a path', (size) => statement('true', within(size, '(', '.*', ')'))),
  nesting('braces', (size) => `a := ${within(size, '{', 'b', '}')}`),
  nesting('a formula', (size) => `${statement('true')} ${within(size, '(', 'max(x, 1Mbps)', ')')}`),
  nesting('sets', (size) => times(size, (at) => `a${at} := {a${at + 1}}`).join('\n')),
  {
    what: 'Members of all sets, with inner sets spelled out',
    most: 10_000_000,
    attempt: checked((size) => {
      const outer = times(size / 10_000 - 1, (at) => `b${at} := {a, c}`);
      return `a := {${times(9999, (at) => `n${at}`)}}\n${outer.join('\n')}`;
    }),
  },
  {
    what: 'Hosts that loops name, with no topology',
    most: 32_767,
    attempt: checked(
      (size) =>
        `foreach (s, d) in cross({${times(size - 1, (at) => `n${at}`)}}, h): udp.dst = 1 -> .* at min(1bps)`,
    ),
    far: 100_000,
    isCheap: true,
  },
  {
    what: 'A rate, in Tbps',
    most: 1000,
    by: 'in a policy',
    attempt: compiled((size) => [line(2), `${statement('true')} max(x, ${size}Tbps)`]),
    says: '1000 Tbps',
  },
  {
    what: 'A weight',
    most: 1_000_000,
    attempt: checked((size) => `${statements(2)} max(x0 + x1, 1Gbps) weight(x0, ${size})`),
    isCheap: true,
  },
  {
    what: 'Different payload texts',
    most: 1000,
    attempt: compiled((size) => [
      line(2),
      statement(times(size, (at) => `payload contains "<${at}>"`).join(' or ')),
    ]),
    isCheap: true,
  },
  {
    what: 'Nodes in the decision diagram of all predicates',
    most: 16_000_000,
    attempt: checked((size) => pairedTexts(size, 16, (of) => of)),
    edge: [180, 200],
    far: 900,
  },
  {
    what: 'Steps to build that diagram',
    most: 200_000_000,
    attempt: checked((size) => pairedTexts(size, 18, () => 0)),
    edge: [275, 300],
    far: 1000,
  },
  {
    what: 'States in the automaton of one path',
    most: 10_000,
    attempt: checked((size) => statement('true', toAndFro(size))),
    edge: [9990, 10_001],
    isCheap: true,
  },
  {
    what: 'Transitions in that automaton',
    most: 4_000_000,
    attempt: checked((size) => statement('true', times(size, (at) => `a${at}`).join(' '))),
    edge: [1400, 1420],
  },
  {
    what: 'Steps to build that automaton',
    most: 60_000_000,
    attempt: checked((size) => statement('true', '. '.repeat(size))),
    edge: [2100, 2300],
    far: 100_000,
  },
  {
    what: 'Different path expressions',
    most: 50_000,
    attempt: checked((size) => statements(size, (at) => `udp.dst = ${at % 65_536} -> a${at}`)),
    far: 100_000,
  },
  {
    what: 'Steps to build the automata of them all',
    most: 200_000_000,
    attempt: checked((size) =>
      statements(size, (at) => `udp.dst = ${at} -> ${'. '.repeat(300)} a${at}`),
    ),
    edge: [76, 80],
  },
  {
    what: 'Vertices and edges of one product graph',
    most: 20_000_000,
    attempt: compiled((size) => {
      const every = (first: number) => times(5000, (at) => `s${2 * at + first}`);
      const sets = `a := {${every(1)}}\nb := {${every(2)}}`;
      const row = times(9999, (at): [string, string] => [`s${at + 1}`, `s${at + 2}`]);
      const topology = topologyOf([['h1', 's1'], ['h2', `s${size}`], ...row]);
      return [topology, `${sets}\n${statement('ip.src = 10.0.0.1', `h1 ${toAndFro(size)} h2`)}`];
    }),
    edge: [650, 670],
    far: 2000,
  },
  {
    what: 'Traffic classes',
    most: 5_000_000,
    attempt: compiled((hosts) => [star(hosts), statement('true')]),
    edge: [2236, 2237],
    far: 10_000,
  },
  {
    what: 'Statements in sums that rule out an even split between them',
    most: 100,
    attempt: checked(
      (size) => `${statements(size)} min(${sumOf(size)}, 1Gbps) and max(x0 + x1, 1Mbps)`,
    ),
    isCheap: true,
  },
  {
    what: 'Terms looked at in choosing among `or` branches',
    most: 300_000,
    attempt: checked((size) => {
      const choices = times(size, (at) => `min(x${at}, 2Mbps) or min(x${at}, 1Mbps)`);
      return `${statements(size)} max(${sumOf(size)}, ${size}Mbps) ${choices.join('\n')}`;
    }),
    edge: [14, 15],
    far: 200,
  },
  {
    what: 'OpenFlow rules for the predicates of one pair of hosts',
    most: 16_000,
    attempt: compiled((size) => [line(1), statement(`eth.type in 4096..${4095 + size}`)]),
    edge: [15_990, 16_001],
    far: 28_000,
  },
  {
    what: 'OpenFlow rules for the predicates of one pair of hosts',
    most: 16_000,
    by: 'a statement for each',
    attempt: compiled((size) => [line(1), statements(size)]),
    edge: [15_990, 16_001],
    far: 65_000,
  },
  {
    what: 'Paths to one host that enter a node over one link',
    most: 1536,
    attempt: compiled((size) => [
      line(2),
      times(size, (at) => `foreach (s, d) in cross(h1, h2): udp.dst = ${at} -> .*`).join('\n'),
    ]),
    far: 5000,
    isCheap: true,
  },
  {
    what: 'Shapers on one host',
    most: 16_000,
    attempt: compiled((size) => {
      const loop = (at: number) =>
        `foreach (s, d) in cross(h1, receivers): udp.dst = ${at} -> .* at max(1Mbps)`;
      const receivers = `receivers := {${times(100, (at) => `h${at + 2}`)}}`;
      return [star(101), [receivers, ...times(size / 100, loop)].join('\n')];
    }),
    far: 64_000,
  },
  {
    what: 'Seconds in `--time-limit`',
    most: 1_000_000,
    attempt: (size, product) =>
      product.merlin(['compile', 'topology', 'policy', '--time-limit', `${size}`], {
        topology: line(1),
        policy: statement('true'),
      }),
    says: '1000000',
  },
];
