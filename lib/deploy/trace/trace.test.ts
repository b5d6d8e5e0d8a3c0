import { describe, expect, test } from 'vitest';
import { topologyOf } from '@/lib/pipeline/testing/generate';
import { compileText, sketch } from '@/lib/pipeline/testing/run';
import { prepareTraces, probeOf, reportTrace } from '.';

const { nodes, links } = sketch('h1-s1-s2-h2 h3-s2 m1-s1 m1:dpi,nat,scrub');
Object.assign(nodes[2], { ip: '10.0.3.1', subnet: '10.0.3.0/24' });
const topology = topologyOf(nodes, links);
const { configs, report } = await compileText(
  `[ no : tcp.dst = 23 -> drop ;
     zero : tcp.dst = 24 -> .* ;
     film : udp.dst = 9 and payload contains "film" -> .* ;
     odd : udp.dst = 7 -> .* scrub .* ;
     web : ip.src = 10.0.0.1 and ip.dst = 10.0.0.2 and tcp.dst = 80 -> .* dpi .* nat .* ;
     rest : ip.proto != udp -> .* ],
   max(zero, 0bps) and max(film, 9Mbps) and min(web, 10Mbps)`,
  topology,
);
const probe = (packet, to = 'h2', from = 'h1') => probeOf(topology, { from, to, packet });
const traceable = prepareTraces(topology, configs, report.statements);
const trace = (...query) => reportTrace(traceable, probe(...query));

describe('the packet that is picked', () => {
  test('is plain IPv4 between the two hosts by default', () => {
    expect(trace(undefined).packet).toEqual({
      'eth.src': nodes[0].mac,
      'eth.dst': nodes[1].mac,
      'eth.type': 0x800,
      'ip.src': '10.0.0.1',
      'ip.dst': '10.0.0.2',
      'ip.proto': 253,
      'ip.dscp': 0,
    });
  });

  test.each([
    ['tcp.dst = 80', { 'ip.proto': 6, 'tcp.src': 49152, 'tcp.dst': 80 }],
    ['udp.dst in 0..9 and ip.src = 10.0.0.0/8', { 'udp.dst': 1, 'ip.src': '10.0.0.1' }],
    ['ip.dst != 10.0.3.1', { 'ip.dst': '10.0.3.0' }],
    ['vlan.pcp = 3', { 'vlan.id': 1, 'vlan.pcp': 3 }],
    ['eth.type != ip', { 'eth.type': 0x88b5 }],
    [
      'payload contains "a" and payload contains "b" and !(payload contains "a b")',
      { payload: 'a\nb' },
    ],
  ])('for %s has %j', (predicate, fields) => {
    expect(trace(predicate, 'h3').packet).toMatchObject(fields);
  });

  test.each([
    [['tcp.dst = 80 and udp.dst = 53'], 'packet', 'no packet matches'],
    [['payload contains "ab" and !(payload contains "a")'], 'packet', 'no packet matches'],
    [['ip.dst = 10.0.3.7'], 'packet', 'another host than h2'],
    [['tcp.dst = 80 -> .*'], 'packet', 'or the end of the predicate, but found "->"'],
    [[''], 'packet', 'the predicate ends here'],
    [['true', 's1'], 'to', 's1 is a switch'],
    [['true', 'h2', '10.0.0.1'], 'from', 'did you mean h1?'],
  ])('is refused for %j', (query, part, message) => {
    expect(probe(...query)).toMatchObject({
      part,
      diagnostic: { message: expect.stringContaining(message) },
    });
  });
});

test('a trace gives the path, the functions, the rates and what arrives', () => {
  const result = trace('tcp.dst = 80');
  expect(result).toMatchObject({
    delivered: true,
    statement: 'web',
    reason: null,
    path: report.guaranteed[0].path,
    functions: report.guaranteed[0].functions,
    received: { 'ip.src': expect.stringMatching(/^100\./) },
  });
  expect(result.hops.map((hop) => hop.function ?? hop.out?.to)).toEqual([
    's1',
    'm1',
    'dpi',
    'nat',
    's1',
    's2',
    'h2',
    undefined,
  ]);
  expect([result.hops[0].shaper.minBps, result.hops[1].queue.minBps]).toEqual([10e6, 10e6]);
  expect(trace(`tcp.src = 80 and ip.dst = ${result.received['ip.src']}`, 'h1', 'h2')).toMatchObject(
    {
      statement: 'rest',
      received: { 'ip.dst': '10.0.0.1' },
    },
  );
});

test('a text that takes a packet out of every statement has its sender drop it', async () => {
  const compiled = await compileText('[ clean : !(payload contains "x") -> .* ]', topology);
  const reasons = ['true', 'payload contains "x"'].map(
    (packet) =>
      reportTrace(
        prepareTraces(topology, compiled.configs, compiled.report.statements),
        probe(packet),
      ).reason,
  );
  expect(reasons).toEqual([null, 'dropped at h1: no statement matches it']);
});

test('a payload that is capped shows its mark, shaper and meter', () => {
  const { statement, hops } = trace('udp.dst = 9 and payload contains "film"');
  expect([statement, ...hops.slice(0, 2)]).toMatchObject([
    'film',
    { mark: expect.any(String), shaper: { maxBps: 3e6 } },
    { meter: { rateBps: expect.any(Number) } },
  ]);
});

test.each([
  [['tcp.dst = 23'], 'dropped at h1: the statement no on line 1 allows it no path'],
  [['tcp.dst = 23 and vlan.id = 1'], 'dropped at s1: the statement no on line 1 allows it no path'],
  [['tcp.dst = 24'], 'dropped at h1: the statement zero on line 2 has a cap of 0'],
  [['udp.dst = 9'], 'no statement matches it'],
  [
    ['ip.src = 10.0.3.1'],
    'dropped at s1: its source 10.0.3.1 is forged: h1 may send only from 10.0.0.1',
  ],
  [['eth.src = 02:00:00:00:00:09'], 'dropped at s1: its source 02:00:00:00:00:09 is forged'],
  [['ip.dst = 8.8.8.8'], "dropped at s1: 8.8.8.8 is no host's own address"],
  [['true', 'h1'], 'cannot send to itself'],
  [['eth.type = arp'], 'answered at s1'],
  [['udp.dst = 7'], 'dropped at m1: the function scrub has no implementation'],
  [['tcp.dst = 80 and vlan.id = 1'], 'dropped at m1: the function dpi cannot read'],
  [
    ['tcp.dst = 80 and payload contains "EICAR-STANDARD-ANTIVIRUS-TEST-FILE"'],
    'dropped at m1: the function dpi does not let it pass',
  ],
])('%j is not delivered: %s', (query, reason) => {
  expect(trace(...query)).toMatchObject({
    delivered: false,
    received: null,
    reason: expect.stringContaining(reason),
  });
});
