import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { sketch } from '@/lib/pipeline/testing/run';
import { highlight } from '../highlight';
import { randomSource, slip } from '../testing/sources';
import { complete } from './complete';
import { statementAt } from './statement-at';

const topology = sketch('h1-core-h2 core-m1 m1:dpi');
topology.nodes.push({ name: 'core 2', kind: 'switch', label: 'Denver' });
const HEAD = 'foreach (s, d) in cross(hosts, hosts):';

/** `‸` is the cursor. */
const at = (marked) => complete(marked.replace('‸', ''), marked.indexOf('‸'), topology);

test.each([
  ['[ a : tcp.‸', ['tcp.src', 'tcp.dst']],
  ['[ a:(true and !vl‸', ['vlan.id', 'vlan.pcp']],
  ['[ a : tcp.dst ‸', ['=', '!=', 'in']],
  ['[ a : tcp.dst not ‸', ['in']],
  ['[ a : tcp.dst = 80 ‸', ['->', 'and', 'or']],
  ['[ a : tcp.dst in {22; htt‸', ['80', '443']],
  ['[ a : ipProto = ‸', ['icmp', 'tcp', 'udp']],
  ['[ a : ip.src = 10.0.‸', ['10.0.0.1', '10.0.0.2']],
  ['[ a : ip.src = h2‸', ['10.0.0.2']],
  ['[ a : payload ‸', ['contains']],
  ['[ a : true -> .* co‸ .* ] cold := {h1}', ['cold', 'core', '"core 2"']],
  ['[ a : true -> .* den‸', ['"core 2"']],
  ['[ a : true -> .* "core ‸', ['"core 2"']],
  ['[ a : true -> d‸', ['dpi', 'drop', '"core 2"']],
  ['[ a : true -> .* {dp‸', undefined],
  ['[ a : true -> .* ; co‸', undefined],
  ['[ a : true -> .* ; b : true -> .* ], min(‸', ['a', 'b']],
  ['[ a : true -> .* ], min(a, 20G‸)', ['Gbps', 'GB/s', 'Gbit/s']],
  ['[ a : true -> .* ], weight(a, 2‸)', undefined],
  ['[ a : true -> .* ]\nfo‸', ['foreach', 'forall']],
  ['x := {h1}\nw‸', ['weight']],
  ['x := {h1, m‸', ['middleboxes', 'm1']],
  ['foreach (s, d) in ‸', ['cross', 'zip', 'distinct']],
  ['foreach (s, d) in zip(h1, ‸', ['hosts', 'h1', 'h2']],
  ['foreach (from, d) in zip(h1, h2): true -> fr‸', ['from']],
  [`${HEAD} true -> .* at ‸`, ['min', 'max']],
  [`${HEAD} true -> .* at min(‸`, undefined],
  [`${HEAD} true -> .* at min(1Mbps) max(5 k‸`, ['kbps', 'kB/s', 'kbit/s']],
  ['[ a : # tcp‸', undefined],
  ['[ a : (* x *) icm‸', ['icmp.type']],
  ['[ a : payload contains "tcp‸"', undefined],
])('%j completes to %j', (marked, labels) => {
  expect(at(marked)?.choices.map(({ label }) => label)).toEqual(labels);
});

test('a choice replaces the whole word, and no list opens over a finished one', () => {
  expect(at('[ a : tcp.d‸st = 1')).toMatchObject({ from: 6, to: 13, isLikely: false });
  expect(at('min(a, 20‸)')).toMatchObject({ from: 9, to: 9, isLikely: true });
  expect(at('[ a : tcp.dst = 44‸')?.isLikely).toBe(false);
  expect(at('[ a : true -> core‸')?.isLikely).toBe(false);
  expect(at('[ a : true -> ‸')?.isLikely).toBe(false);
  expect(at('[ a : true -> cor‸')?.isLikely).toBe(true);
});

test('the statement at a place is found by its text, or by its name in a formula', () => {
  const text = `[ loop1 : true -> .* ; b : false -> drop ]\n${HEAD} true -> .*\nmax(x + b, 1Mbps)`;
  const nameAt = (part) => statementAt(text, text.indexOf(part) + 1)?.text;
  expect(['true', 'drop', 'cross', ' b,', 'Mbps'].map(nameAt)).toEqual([
    'loop1',
    'b',
    'loop2',
    'b',
    undefined,
  ]);
});

test('any place in any text can be completed, and any lines coloured as the whole text would', () => {
  for (const seed of seeds(200)) {
    const random = new Random(seed);
    const text = slip(random, randomSource(random));
    const place = random.between(0, text.length);
    const { from, to } = complete(text, place, topology) ?? { from: place, to: place };
    expect(from >= 0 && from <= place && place <= to && to <= text.length, text).toBe(true);

    const start = text.slice(0, place).lastIndexOf('\n') + 1;
    const spans = (all) => all.filter((span) => span.to > start).map((span) => span.to);
    expect(spans(highlight(text, start)), text).toEqual(spans(highlight(text)));
  }
}, 600_000);
