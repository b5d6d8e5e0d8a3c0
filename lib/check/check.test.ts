import { expect, test } from 'vitest';
import { VLAN_PRESENT } from '@/lib/devices/config';
import { numberOf } from '@/lib/pipeline/testing/reference-network';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { checkConfigs } from '.';
import { describeFinding, MAX_FINDINGS } from './findings';

/** Checks, against `policy`, the configs of `emitted` after an edit. */
async function check(network, policy, edit = () => {}, emitted = policy) {
  const topology = sketch(network);
  const compile = (text) => compileText(text, topology, { check: false });
  const configs = JSON.parse(JSON.stringify((await compile(emitted)).configs));
  const named = (all) => Object.fromEntries(all.map((one) => [one.node ?? one.name, one]));
  edit({ configs, ...named(configs.bridges) }, named(topology.nodes));
  return checkConfigs(topology, (await compile(policy)).plan, configs);
}

const causes = (findings) => findings.map(({ cause }) => cause);
const LINE = 'h1-s1-s2-h2';
const ALL = '[ all : true -> .* ]';
const first = (match, actions = []) => ({ table: 0, priority: 0xffff, match, actions });
const output = (port) => ({ type: 'output', port });

test('a finding gives the statement, the cause, a packet and its path', async () => {
  const policy = '[ web : tcp.dst = 80 and ip.dst = 10.0.0.2 -> .* ]';
  const findings = await check(LINE, policy, ({ s2 }) => (s2.rules = []));
  expect(findings.map(describeFinding)).toEqual([
    'web: a packet is lost: no rule in table 0 of s2 matches it\n' +
      'h1 sends eth.src = 02:00:00:00:00:01 and eth.dst = 02:00:00:00:00:02 and eth.type = 0x0800 and ' +
      'ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 and ip.proto = 6 and tcp.dst = 80\n' +
      'it goes h1 → s1 → s2',
  ]);
});

test('configs in quite another style pass: other tables, no tags, and a rule for each pair', async () => {
  const findings = await check('h1-s1-h2', ALL, ({ s1 }, { h1, h2 }) => {
    const counts = (as) => ({ statement: 0, as });
    const set = (field, value) => ({ type: 'setField', field, value });
    const copy = (from, to, bits) => ({ type: 'copyField', from, to, offset: 0, bits });
    const [one, two] = [h1, h2].map(({ mac, ip }, at) => ({
      port: at + 1,
      mac: numberOf(mac),
      ip: numberOf(ip),
    }));
    const rulesOf = (src, dst) => {
      const from = { in_port: src.port, eth_src: src.mac };
      const send = { table: 9, actions: [], gotoTable: 40, counts: counts('sent') };
      const answer = [
        ...[copy('arp_sha', 'arp_tha', 48), copy('arp_spa', 'arp_tpa', 32), set('arp_op', 2)],
        ...[set('arp_sha', dst.mac), set('arp_spa', dst.ip), set('eth_src', dst.mac)],
        ...[set('eth_dst', src.mac), output(0xfff8)],
      ];
      const asks = { ...from, eth_type: 0x806, arp_op: 1, arp_tpa: dst.ip };
      const ip = { ...from, eth_dst: dst.mac, eth_type: 0x800, ip_src: src.ip, ip_dst: dst.ip };
      const deliver = { actions: [output(dst.port)], counts: counts('delivered') };
      return [
        { table: 9, priority: 3, match: asks, actions: answer },
        { ...send, priority: 3, match: ip },
        { ...send, priority: 1, match: { ...from, eth_dst: dst.mac } },
        { table: 40, priority: 0, match: { eth_dst: dst.mac }, ...deliver },
      ];
    };
    const drop = (eth_type) => ({ table: 9, priority: 2, match: { eth_type }, actions: [] });
    s1.rules = [
      { ...first({}), gotoTable: 9 },
      ...[0x800, 0x806, 0x8100, 0x88a8].map(drop),
      ...rulesOf(one, two),
      ...rulesOf(two, one),
    ];
  });
  expect(findings).toEqual([]);
});

test.each([
  ['a frame with a forged source', { eth_src: 7 }],
  ['a packet with a forged source', { eth_src: 2 ** 41 + 1, eth_type: 0x800, ip_src: 7 }],
  ['a frame with two tags', { eth_src: 2 ** 41 + 1, eth_type: 0x88a8 }],
  ['a frame to an address that no statement covers', { eth_dst: 7, eth_type: 0x86dd }],
  [
    'a packet to an address that no statement covers',
    { eth_type: 0x800, ip_src: numberOf('10.0.0.1'), ip_dst: 7 },
  ],
  ['a packet that a host sends to itself', { eth_dst: 2 ** 41 + 1, eth_type: 0x86dd }],
  ['an ARP packet', { eth_type: 0x806, arp_op: 2 }],
])('%s may not be let through', async (what, match) => {
  const from = { in_port: 1, eth_src: 2 ** 41 + 1 };
  const findings = await check('h1-s1-h2', ALL, ({ s1 }) =>
    s1.rules.push(first({ ...from, ...match }, [output(2)])),
  );
  expect(causes(findings)).toEqual([`${what} is delivered to h2`]);
});

test("a host's tag may not be taken for ours", async () => {
  const findings = await check(LINE, '[ ssh : tcp.dst = 22 -> .* ]', ({ s2 }) => {
    const trusting = s2.rules.find(({ table, match }) => table === 0 && !match.eth_src);
    const match = {
      in_port: 3 - trusting.match.in_port,
      vlan_vid: { value: VLAN_PRESENT, mask: VLAN_PRESENT },
    };
    s2.rules.push({ ...trusting, priority: 0xffff, match });
  });
  const leak = findings.find(({ kind }) => kind === 'let-through');
  expect(leak.example).toMatchObject({
    from: 'h2',
    packet: expect.stringMatching(/vlan.id = [1-9]/),
  });
});

test('a bridge cannot read under a second tag, even once it has popped the first', async () => {
  const findings = await check(LINE, '[ ip : eth.type = ipv4 -> .* ]', ({ s2 }) => {
    for (const { counts, match } of s2.rules)
      if (counts?.as === 'delivered') match.eth_type = 0x800;
  });
  expect(findings).toMatchObject([
    { kind: 'lost', example: { packet: expect.stringContaining('vlan.id') } },
  ]);
});

test('a loop is found, whether or not the packet ever repeats', async () => {
  for (const actions of [[], [{ type: 'pushVlan' }]]) {
    const findings = await check('h1-s1-s2-s3-h2', ALL, ({ s2, s3 }) => {
      s2.rules = [first({}, [output(2)]), first({ in_port: 2 }, [output(0xfff8)])];
      s2.rules[0].priority = 0;
      s3.rules.push(first({ in_port: 1 }, [...actions, output(0xfff8)]));
    });
    expect(findings).toContainEqual(expect.objectContaining({ kind: 'loop', statement: 'all' }));
  }
});

test.each([
  ['.* dpi .* nat .*', '.* nat .* dpi .*', 'does not allow, with nat, then dpi applied'],
  ['.* dpi .*', '.* m1 .*', 'does not allow, with no function applied'],
  ['!(.* m1 .*)', '.* m1 .*', 'does not allow'],
  ['.*', '.* dpi .*', 'm1 applies dpi, which the expression does not name'],
  ['.*', '.* h3 .*', 'the host h3 carries a packet'],
])('the path %s is not kept by configs for %s', async (asked, emitted, cause) => {
  const policy = (path) => `foreach (s, d) in cross(h1, h2): true -> ${path}`;
  const network = 'h1-s1-h2 h3-s1 m1-s1 m1:dpi,nat';
  const findings = await check(network, policy(asked), undefined, policy(emitted));
  expect(findings[0]).toMatchObject({ kind: 'path', cause: expect.stringContaining(cause) });
});

test('replies through a NAT need a route, an ARP answer, and their own address back', async () => {
  const nat = (edit) =>
    check(
      'h1-s1-h2 m1-s1 m1:nat',
      '[ out : ip.src = 10.0.0.1 -> .* nat .* ; rest : true -> .* ]',
      edit,
    );
  const isPool = (address) => (address?.value ?? address) >= numberOf('100.64.0.0');
  const unrouted = await nat(({ configs }) => configs.hosts.forEach((host) => (host.routes = [])));
  expect(causes(unrouted)).toEqual([expect.stringMatching(/^h2 has no route .* 100\.64\./)]);
  const unanswered = await nat(
    ({ s1 }) => (s1.rules = s1.rules.filter(({ match }) => !isPool(match.arp_tpa))),
  );
  expect(unanswered).toMatchObject([{ kind: 'arp', example: { from: 'h2' } }]);
  const unrestored = await nat(({ s1 }) => {
    for (const rule of s1.rules)
      rule.actions = rule.actions.filter(({ field }) => field !== 'ip_dst');
  });
  expect(causes(unrestored)).toEqual(['a packet reaches h1 with a wrong ip.dst']);
  const colliding = await nat(({ configs }, { h2 }) => {
    for (const { to } of configs.functions[0].program.nat.translations)
      to.address = numberOf(h2.ip);
  });
  expect(causes(colliding)).toContainEqual(expect.stringContaining('does not lead back to h1'));
});

test('the switches hold a host that skips its own filters', async () => {
  const policy = (path) => `[ telnet : tcp.dst = 23 -> ${path} ; rest : true -> .* ]`;
  const { configs: strict } = await compileText(policy('drop'), sketch(LINE));
  const withFilters = ({ configs }) => (configs.hosts = strict.hosts);
  const [finding] = await check(LINE, policy('drop'), withFilters, policy('.*'));
  expect(finding).toMatchObject({ kind: 'let-through', example: { unfiltered: true } });
});

test('a packet whose payload keeps it from every statement may not be let through', async () => {
  const policy = '[ clean : !(payload contains "x") -> .* ]';
  const findings = await check(LINE, policy, ({ configs }) => (configs.hosts = []));
  expect(findings[0]).toMatchObject({
    kind: 'let-through',
    example: { packet: expect.stringContaining(`contains "x"`) },
  });
});

test.each([
  [
    'queue 1 of port 2 of s1',
    ({ s1 }) => s1.ports.find(({ port }) => port === 2).queues[0].minBps--,
  ],
  ['shaper 1 of h1', ({ configs }) => configs.hosts[0].shapers[0].minBps--],
])('%s must hold the whole sum of its classes', async (what, edit) => {
  const findings = await check('h1-s1-s2-h2 s2-h3', `${ALL}, min(all, 6Mbps)`, edit);
  expect(causes(findings)).toEqual([`${what} holds 1.999999 Mbps, and its classes need 2 Mbps`]);
});

test('a port may not promise more than its link carries', async () => {
  const findings = await check(LINE, `${ALL}, min(all, 2Mbps)`, ({ s1 }) => {
    s1.ports.find(({ port }) => port === 2).queues.push({ id: 9, statement: 0, minBps: 1e9 });
  });
  expect(causes(findings)).toEqual([
    'the link from s1 to s2 carries 1 Gbps, and is booked for 1.001 Gbps',
  ]);
});

test.each([
  [first({ eth_type: 0x800, tcp_dst: 80 }), 'tcp_dst needs a match of ip_proto'],
  [first({ eth_type: { value: 0, mask: 1 } }), 'eth_type takes no mask'],
  [first({}, [{ type: 'popVlan' }]), 'popping needs a match of a tag'],
  [
    first({}, [{ type: 'setField', field: 'ip_dst', value: 1 }]),
    'ip_dst needs a match of eth_type',
  ],
  [first({}, [output(9)]), 'there is no port 9'],
  [{ ...first({}), meter: 1 }, 'there is no meter 1'],
  [{ ...first({}), gotoTable: 0 }, 'it cannot go on to table 0'],
])('a switch would refuse %j', async (rule, why) => {
  expect(causes(await check(LINE, ALL, ({ s1 }) => s1.rules.push(rule)))).toEqual([
    `s1 would refuse its config: in a rule of table 0 with priority 65535, ${why}`,
  ]);
});

test('a switch has no queue past 61,439', async () => {
  const refusalsWith = async (id) => {
    const port = { port: 2, capacityBps: 1e9, queues: [{ id, statement: 0, minBps: 0 }] };
    const findings = await check(LINE, ALL, ({ s1 }) => s1.ports.push(port));
    return causes(findings).filter((cause) => cause.includes('would refuse'));
  };
  expect(await refusalsWith(61_439)).toEqual([]);
  expect(await refusalsWith(61_440)).toEqual([expect.stringContaining('an id from 1 to 61439')]);
});

test('findings are capped', async () => {
  const star = Array.from({ length: 30 }, (_, at) => `h${at}-s${at + 1}-s0`).join(' ');
  expect(await check(star, ALL, ({ configs }) => (configs.bridges = []))).toHaveLength(
    MAX_FINDINGS,
  );
});
