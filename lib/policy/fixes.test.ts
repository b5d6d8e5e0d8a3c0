import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import { sketch } from '@/lib/pipeline/testing/run';
import { fixesOf } from './fixes';
import { randomSource, slip } from './testing/sources';

const topology = sketch('h1-core-h2 core-m1 m1:dpi');
const ALL = '[ all : true -> .* ]';
const test80 = (predicate) => `[ a : ${predicate} -> drop ]`;
const loop = (rest) => `foreach (s, d) in cross(hosts, hosts)${rest}`;

const apply = (text, { edits }) =>
  edits.reduceRight(
    (rest, { from, to, insert }) => rest.slice(0, from) + insert + rest.slice(to),
    text,
  );

test.each([
  ['[ a : true -> .* croe .* ]', 'Change to core', '[ a : true -> .* core .* ]'],
  [`${ALL} min(al, 1Mbps)`, 'Change to all', `${ALL} min(all, 1Mbps)`],
  [`${ALL} min(all, 10)`, 'Add Mbps', `${ALL} min(all, 10Mbps)`],
  [`${ALL} min(all, 10M)`, 'Change to Mbps', `${ALL} min(all, 10Mbps)`],
  [`${ALL} min(all, 10 mbps)`, 'Change to MB/s', `${ALL} min(all, 10 MB/s)`],
  [`${ALL} min(all, 1Mbps # why`, 'Add )', `${ALL} min(all, 1Mbps) # why`],
  [`${ALL}; mni(all, 1Mbps)`, 'Change to min', `${ALL}; min(all, 1Mbps)`],
  ['[ all : true -> .*\nmin(all, 1Mbps)', 'Add ]', `${ALL}\nmin(all, 1Mbps)`],
  ['[ all := true -> .* ]', 'Change to :', ALL],
  ['[ all : true .* ]', 'Add ->', ALL],
  ['[ all : true => .* ]', 'Change to ->', ALL],
  ['[ all : true ]', 'Add -> .*', ALL],
  ['[ all : true -> * ]', 'Change to .*', ALL],
  ['[ all : true -> .*) ]', 'Remove )', ALL],
  ['[ a : true -> .* (core or m1) .* ]', 'Change to |', '[ a : true -> .* (core | m1) .* ]'],
  [`x = {h1}\n${ALL}`, 'Change to :=', `x := {h1}\n${ALL}`],
  [test80('tcp.dts = 80'), 'Change to tcp.dst', test80('tcp.dst = 80')],
  [test80('udp'), 'Change to ip.proto = udp', test80('ip.proto = udp')],
  [test80('ip.proto = upd'), 'Change to udp', test80('ip.proto = udp')],
  [test80('tcp.dst == 80'), 'Remove one =', test80('tcp.dst = 80')],
  [test80('tcp.dst in 9..1'), 'Change to 1..9', test80('tcp.dst in 1..9')],
  [test80('tcp.dst in 1-9'), 'Change to ..', test80('tcp.dst in 1..9')],
  [test80('tcp.dst in [1, 9]'), 'Change to {1, 9}', test80('tcp.dst in {1, 9}')],
  [test80('tcp.dst in {1, 9'), 'Add }', test80('tcp.dst in {1, 9}')],
  [test80('tcp.dst = 1 tcp.src = 2'), 'Add and', test80('tcp.dst = 1 and tcp.src = 2')],
  [loop(' true -> .*'), 'Add :', loop(': true -> .*')],
  [loop(': true -> .* min(1Mbps)'), 'Add at', loop(': true -> .* at min(1Mbps)')],
  [
    '[ a : udp.dst = 1 -> .* ; a : udp.dst = 2 -> .* ]',
    'Change to a2',
    '[ a : udp.dst = 1 -> .* ; a2 : udp.dst = 2 -> .* ]',
  ],
  [
    '[ a : tcp.dst = 1 -> .* ]',
    'Allow the rest',
    '[ a : tcp.dst = 1 -> .* ]\n[ rest : true -> .* ]\n',
  ],
  ['[ all : true -> .* ;\n  b : udp.dst = 1 -> drop ]', 'Remove it', ALL],
  [
    '[ all : true -> .* # rest;\n  b : udp.dst = 1 -> drop ]',
    'Remove it',
    '[ all : true -> .* # rest;\n   ]',
  ],
  [
    '[ all : true -> .* ;\n  b : udp.dst = 1 -> drop ]',
    'Move it up',
    '[ b : udp.dst = 1 -> drop ;\n  all : true -> .* ]',
  ],
])('%j is mended by "%s"', (text, title, mended) => {
  const fixes = checkPolicy(text, topology).flatMap(fixesOf);
  expect(fixes.map((fix) => fix.title)).toContain(title);
  expect(
    apply(
      text,
      fixes.find((fix) => fix.title === title),
    ),
  ).toBe(mended);
  expect(checkPolicy(mended, topology)).toEqual([]);
});

test('whatever the text, a fix changes it, by edits that lie in order inside it', () => {
  let count = 0;
  for (const seed of seeds(200)) {
    const random = new Random(seed);
    const text = slip(random, randomSource(random));
    for (const fix of checkPolicy(text, topology).flatMap(fixesOf)) {
      const places = [0, ...fix.edits.flatMap(({ from, to }) => [from, to]), text.length];
      expect(places, text).toEqual(places.toSorted((a, b) => a - b));
      expect(apply(text, fix), text).not.toBe(text);
      count++;
    }
  }
  expect(count).toBeGreaterThan(20);
}, 600_000);
