import { describe, expect, test } from 'vitest';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { formatPrefix, VLAN_PRESENT } from './config';

const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const messagesOf = ({ report }) => report.diagnostics.map(({ message }) => message);

function sketchWith(text, changes) {
  const topology = sketch(text);
  return { ...topology, nodes: topology.nodes.map((node) => ({ ...node, ...changes[node.name] })) };
}

test('20,000 guaranteed classes cross one link, in the half of the tags that a version has', async () => {
  const names = (side) => count(142, (index) => `h${side}x${index}`);
  const links = [0, 1].flatMap((side) => names(side).map((name) => `${name}-s${side}`));
  const { report, configs } = await compileText(
    `foreach (s, d) in cross({${names(0)}}, {${names(1)}}): true -> .* at min(1kbps)`,
    sketch(`${links.join(' ')} s0-s1`),
    { check: false },
  );
  expect(report.counts).toMatchObject({ guaranteed: 20_164, queues: 143 });
  const tags = configs.bridges.flatMap(({ rules }) =>
    rules.map(({ match }) => match.vlan_vid ?? 0),
  );
  expect(new Set(tags)).toEqual(new Set([0, VLAN_PRESENT + 1]));
});

test('statements that find no tag left for their trees go class by class', async () => {
  const statements = count(520, (port) => `x${port} : udp.dst = ${port} -> .*`);
  const { report, configs } = await compileText(
    `[ ${statements.join(' ; ')} ]`,
    sketch('h1-s1-s2-h2'),
  );
  expect([report.status, report.diagnostics]).toEqual(['optimal', []]);
  const tags = configs.bridges[0].rules.flatMap(({ match }) => match.vlan_vid - VLAN_PRESENT || []);
  expect(new Set(tags.filter((tag) => tag > 3072)).size).toBe(511);
  expect(tags.filter((tag) => tag <= 3072)).toHaveLength(9);
});

test('a plan past a limit of a device is refused by name, and one at it is not', async () => {
  const policy =
    '[ a : udp.dst = 1 -> .* ; b : udp.dst = 2 -> .* ], min(a, 1Mbps) and min(b, 1Mbps)';
  const compileWith = (limits) =>
    compileText(policy, sketchWith('h1-s1-s2-h2', { s2: { limits } }));
  const rules = (await compileWith(undefined)).configs.bridges[1].rules.length;
  expect(messagesOf(await compileWith({ rules, queues: 4 }))).toEqual([]);
  const refused = await compileWith({ rules: rules - 1, queues: 3 });
  expect([refused.report.status, refused.configs]).toEqual(['invalid', undefined]);
  expect(messagesOf(refused).map((message) => message.split('\n')[0])).toEqual([
    `s2 would need ${rules} rules, but its limit is ${rules - 1}`,
    's2 would need 4 queues, but its limit is 3',
  ]);
});

describe('functions', () => {
  const compileWith = (name, parameters, { senders = 'h1', ...hosts } = {}) =>
    compileText(
      `foreach (s, d) in cross({${senders}}, h3): udp.dst = 53 -> .* ${name} .*`,
      sketchWith(`h1-s1-h3 h2-s1 m1-s1 m1:${name}`, {
        m1: { parameters: { [name]: parameters } },
        ...hosts,
      }),
    );
  const translationsOf = ({ configs }) =>
    configs.functions[0].program.nat.translations.map(({ from, to }) =>
      [from, to].map(formatPrefix).join(' '),
    );

  test.each([
    [{ deny: 'tcp.dst = ' }, /^f on m1 cannot run: its "deny", at column 10: .* but it ends here$/],
    [{ allow: 'tcp.dst = 80 -> .*' }, /its "allow", at column 14: expected "and", "or" or the end/],
    [{ deny: 'vlan.id = 5' }, /tests vlan.id, but a function reads only IPv4 packets/],
  ])('a faulty predicate is refused: %j', async (parameters, message) => {
    const compiled = await compileWith('f', parameters);
    expect([compiled.report.status, ...messagesOf(compiled)]).toEqual([
      'invalid',
      expect.stringMatching(message),
    ]);
  });

  test.each([
    ['f', {}],
    ['f', { deny: 'false' }],
    ['log', { log: false }],
    ['constructor', {}],
  ])('%s with %j would do nothing, so it blocks deployment', async (name, parameters) => {
    const { report, configs } = await compileWith(name, parameters);
    expect(report.unenforced).toEqual([`loop1 applies ${name} on m1, which has no implementation`]);
    expect(configs.functions[0].program).toBe('missing');
  });

  test("a host's translated address does not depend on who else is translated", async () => {
    const pool = { pool: '203.0.113.0/24' };
    expect(translationsOf(await compileWith('nat', pool, { senders: 'h2' }))).toEqual([
      '10.0.0.2 203.0.113.2',
    ]);
    expect(translationsOf(await compileWith('nat', pool, { senders: 'h1, h2' }))).toEqual([
      '10.0.0.1 203.0.113.1',
      '10.0.0.2 203.0.113.2',
    ]);
  });

  test('a pool needs room only for the senders', async () => {
    const pool = { pool: '203.0.113.9' };
    expect(translationsOf(await compileWith('nat', pool, { senders: 'h2' }))).toEqual([
      '10.0.0.2 203.0.113.9',
    ]);
    expect(messagesOf(await compileWith('nat', pool, { senders: 'h1, h2' }))).toEqual([
      'nat on m1 cannot run: its senders have 2 addresses, and each needs one of its own, but its pool 203.0.113.9 holds 1\ngive it a /31 or a shorter prefix',
    ]);
  });

  test('the default pool keeps clear of hosts, and does without those that are too large', async () => {
    const hosts = {
      h1: { ip: '100.64.0.1', subnet: '100.64.0.0/23' },
      h3: { ip: '128.0.0.1', subnet: '128.0.0.0/2' },
    };
    expect(translationsOf(await compileWith('nat', {}, hosts))).toEqual([
      '100.64.0.0/23 100.64.4.0/23',
    ]);
  });
});
