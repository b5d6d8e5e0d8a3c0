import { describe, expect, it } from 'vitest';
import { IN_PORT, LOCAL_PORT, VLAN_PRESENT } from '@/lib/devices/config';
import { bridge, dumbbell, output, rule } from './testing/dumbbell';
import { packetBetween, prepareNetwork, tracePacket } from './trace';

const topology = dumbbell();
const web = packetBetween(topology.nodes[0], topology.nodes[2], 'tcp', 50000, 80);
const trace = (bridges, packet = web) =>
  tracePacket(prepareNetwork(topology, { bridges }), 'h1', packet);
const onS1 = (...rules) => trace([bridge('s1', rules.map(rule))]);

const push = { type: 'pushVlan' };
const pop = { type: 'popVlan' };
const tag = (id) => ({ type: 'setField', field: 'vlan_vid', value: VLAN_PRESENT | id });

describe('tracePacket', () => {
  it('reports each hop with its rules, link and queue', () => {
    const first = rule({ actions: [push, tag(7), { type: 'setQueue', queue: 2 }], gotoTable: 3 });
    const second = rule({ table: 3, actions: [output(9)] });
    const last = rule({ match: { vlan_vid: VLAN_PRESENT | 7 }, actions: [pop, output(3)] });
    expect(trace([bridge('s1', [second, first]), bridge('s2', [last])])).toMatchObject({
      outcome: 'delivered',
      at: 'h3',
      packet: { ...web, vlans: [] },
      copies: [],
      hops: [
        { node: 'h1', rules: [], out: { link: 0, direction: 'ab', queue: 0 } },
        { node: 's1', inPort: 1, rules: [first, second], out: { link: 4, queue: 2 } },
        { node: 's2', inPort: 9, rules: [last], out: { link: 2, direction: 'ba', queue: 0 } },
        { node: 'h3', rules: [] },
      ],
    });
  });

  it.each([
    [{ tcp_dst: 80 }, true],
    [{ tcp_dst: 81 }, false],
    [{ udp_dst: 0 }, false],
    [{ arp_op: 0 }, false],
    [{ ip_dscp: 0 }, true],
    [{ vlan_vid: 0 }, true],
    [{ vlan_pcp: 0 }, false],
    [{ vlan_vid: { value: VLAN_PRESENT, mask: VLAN_PRESENT } }, false],
    [{ tcp_dst: { value: 64, mask: 0xffc0 } }, true],
    [{ ip_dst: { value: 0x0a000000, mask: 0xff000000 } }, true],
    [{ ip_dst: { value: 0x8a000000, mask: 0xff000000 } }, false],
    [{ eth_src: { value: 0x020000000000, mask: 0xff0000000000 } }, true],
    [{ eth_src: { value: 0x040000000001, mask: 0xffffffffffff } }, false],
    [{ in_port: 2 }, false],
    [{ in_port: 1, metadata: 0 }, true],
  ])('matches %j: %s', (match, expected) => {
    expect(onS1({ match, actions: [output(2)] }).outcome).toBe(expected ? 'delivered' : 'no-rule');
  });

  it('takes the highest priority, and flags a tie', () => {
    const won = onS1({ priority: 1 }, { priority: 9, actions: [output(2)] }, { priority: 5 });
    expect([won.at, won.hops[1].ambiguous]).toEqual(['h2', false]);
    expect(onS1({}, { match: { in_port: 1 } }).hops[1].ambiguous).toBe(true);
  });

  it('keeps metadata between tables but not between bridges', () => {
    const use = rule({ table: 1, match: { metadata: 5 }, actions: [output(9)] });
    const s1 = bridge('s1', [rule({ writeMetadata: 5, gotoTable: 1 }), use]);
    const s2 = bridge('s2', [rule({ gotoTable: 1 }), use]);
    expect(trace([s1, s2])).toMatchObject({ outcome: 'no-rule', at: 's2' });
  });

  it("leaves a sender's own tag under the one that it pushes", () => {
    const s1 = bridge('s1', [rule({ actions: [push, tag(7), output(2)] })]);
    const { packet } = trace([s1], { ...web, vlans: [{ id: 3, pcp: 5 }] });
    expect(packet.vlans.map(({ id }) => id)).toEqual([7, 3]);
  });

  it('sets and copies some bits of a field, above the 32nd too', () => {
    const actions = [
      { type: 'setField', field: 'eth_dst', value: 0xa4ffffffffff, mask: 0xff0000ff0000 },
      { type: 'copyField', from: 'ip_dst', to: 'eth_dst', offset: 24, bits: 4 },
      { type: 'copyField', from: 'eth_dst', to: 'eth_src', offset: 0, bits: 48 },
      output(2),
    ];
    const mac = 0xa40000ff000a;
    expect(onS1({ actions }).packet).toEqual({ ...web, eth_dst: mac, eth_src: mac });
  });

  it('reads under one tag, and not under two even once it has popped one', () => {
    const s1 = bridge('s1', [
      rule({ actions: [pop], gotoTable: 1 }),
      rule({ table: 1, priority: 2, match: { tcp_dst: 80 }, actions: [output(2)] }),
      rule({ table: 1, match: { eth_type: 0x8100, vlan_vid: 0 }, actions: [output(IN_PORT)] }),
    ]);
    const [ours, own] = [7, 3].map((id) => ({ id, pcp: 0 }));
    expect(trace([s1], { ...web, vlans: [ours] }).at).toBe('h2');
    const { at, packet } = trace([s1], { ...web, vlans: [ours, own] });
    expect([at, packet]).toEqual(['h1', { ...web, vlans: [own] }]);
  });

  it.each([
    [{}, 'drop-rule', 's1'],
    [{ actions: [output(1)] }, 'arrival-port', 's1'],
    [{ actions: [output(IN_PORT)] }, 'delivered', 'h1'],
    [{ actions: [output(5)] }, 'no-port', 's1'],
    [{ actions: [output(LOCAL_PORT)] }, 'no-port', 's1'],
    [{ actions: [output(9)] }, 'no-rule', 's2'],
    [{ actions: [output(2)], gotoTable: 1 }, 'delivered', 'h2'],
    [{ actions: [pop, output(2)] }, 'invalid-rule', 's1'],
    [{ actions: [tag(7), output(2)] }, 'invalid-rule', 's1'],
    [{ meter: 1, actions: [output(2)] }, 'invalid-rule', 's1'],
    [{ gotoTable: 0 }, 'invalid-rule', 's1'],
  ])('ends %j as %s at %s', (fields, outcome, at) => {
    expect(onS1(fields)).toMatchObject({ outcome, at });
  });

  it("enters and leaves a host's bridge by LOCAL", () => {
    const result = trace([
      bridge('h1', [rule({ match: { in_port: LOCAL_PORT }, actions: [output(1)] })]),
      bridge('s1', [rule({ actions: [push, output(2)] })]),
      bridge('h2', [rule({ actions: [pop, output(LOCAL_PORT)] })]),
    ]);
    expect(result).toMatchObject({ outcome: 'delivered', at: 'h2', packet: { vlans: [] } });
  });

  it('follows every copy, as it was at its output', () => {
    const { at, packet, copies } = onS1({ actions: [output(2), push, output(IN_PORT)] });
    expect([at, packet.vlans]).toEqual(['h2', undefined]);
    expect(copies).toMatchObject([{ at: 'h1', packet: { vlans: [{ id: 0 }] } }]);
  });

  it.each([
    ['a loop', [output(IN_PORT)], 'loop'],
    ['a storm', Array(6).fill(output(IN_PORT)), 'loop'],
    ['a growing tag stack', [push, output(IN_PORT)], 'invalid-rule'],
  ])('ends %s', (_name, actions, outcome) => {
    const bounce = rule({ priority: 2, match: { in_port: 9 }, actions });
    const s1 = bridge('s1', [rule({ actions: [output(9)] }), bounce]);
    expect(trace([s1, bridge('s2', [bounce])]).outcome).toBe(outcome);
  });
});

describe("a host's filters", () => {
  const cases = [
    { match: {}, texts: ['a', 'b'], drops: true },
    { match: { ip_proto: 6, tcp_dst: 80 }, texts: ['a'], mark: 99, shaper: 1 },
  ];
  const filters = [{ destinations: [{ address: 0x0a000002, length: 31 }], cases }];
  const network = prepareNetwork(topology, {
    bridges: [bridge('s1', [rule({ actions: [output(2)] })])],
    hosts: [{ node: 'h1', filters }],
  });
  const untouched = ['delivered', undefined, web.eth_dst];

  it.each([
    [{ payload: 'b a' }, {}, ['host-drop', cases[0], web.eth_dst]],
    [{ payload: 'a' }, {}, ['delivered', cases[1], 99]],
    [{ payload: 'a', tcp_dst: 81 }, {}, untouched],
    [{ payload: 'ab', ip_dst: 0x0a000004 }, {}, untouched],
    [{ payload: 'ab', vlans: [{ id: 1, pcp: 0 }] }, {}, untouched],
    [{ payload: 'ab' }, { skipFilters: true }, untouched],
  ])('decide %j with %j', (fields, options, expected) => {
    const { outcome, filter, packet } = tracePacket(network, 'h1', { ...web, ...fields }, options);
    expect([outcome, filter, packet.eth_dst]).toEqual(expected);
  });
});

describe('a function', () => {
  const LOG = { logs: true, cases: [], dropsOthers: false };
  const cases = [
    { match: { ip_dscp: 1 }, texts: [], drops: false },
    { match: {}, texts: ['bad'], drops: true },
  ];
  const translations = [
    { from: { address: 0x0a000000, length: 24 }, to: { address: 0x64400100, length: 24 } },
  ];
  const ownTag = { vlans: [{ id: 3, pcp: 0 }] };

  function through(program, fields = {}) {
    const s1 = bridge('s1', [
      rule({ match: { in_port: 1 }, actions: [push, output(20)] }),
      rule({ match: { in_port: 21 }, actions: [output(30)] }),
      rule({ match: { in_port: 30 }, actions: [pop, output(2)] }),
    ]);
    const functions = [
      { node: 's1', name: 'last', port: 30, returnPort: 30, program: LOG },
      { node: 's1', name: 'first', port: 20, returnPort: 21, program },
    ];
    const network = prepareNetwork(topology, { bridges: [s1], functions });
    return tracePacket(network, 'h1', { ...web, ...fields });
  }

  it.each([
    ['external', ownTag, {}],
    [LOG, ownTag, {}],
    [{ ...LOG, cases }, { payload: 'bad', ip_dscp: 1 }, {}],
    [{ ...LOG, cases, dscp: 4 }, { eth_type: 0x88cc, payload: 'bad' }, {}],
    [{ ...LOG, cases, dscp: 4 }, {}, { ip_dscp: 4 }],
    [{ ...LOG, nat: { translations, replies: [] } }, {}, { ip_src: 0x64400101 }],
    [{ ...LOG, nat: { translations, replies: [{ address: web.ip_dst, length: 32 }] } }, {}, {}],
  ])('%j returns %j with %j', (program, fields, changes) => {
    const { outcome, packet, functions } = through(program, fields);
    expect([outcome, ...functions.map(({ name }) => name)]).toEqual(['delivered', 'first', 'last']);
    expect(packet).toEqual({ ...web, vlans: [], ...fields, ...changes });
  });

  it.each([
    ['missing', {}, 'function-missing'],
    [{ ...LOG, cases }, { payload: 'too bad' }, 'function-drop'],
    [{ ...LOG, dropsOthers: true }, { eth_type: 0x88cc }, 'function-drop'],
    [{ ...LOG, dscp: 0 }, ownTag, 'function-tagged'],
  ])('%j ends %j as %s', (program, fields, outcome) => {
    const functions = [{ name: 'first', at: 's1' }];
    expect(through(program, fields)).toMatchObject({ outcome, at: 's1', functions });
  });
});
