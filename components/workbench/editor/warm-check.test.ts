import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import { sketch } from '@/lib/pipeline/testing/run';
import { slip } from '@/lib/policy/testing/sources';
import { withFixes } from './problem';
import { WarmCheck } from './warm-check';

const topology = sketch('h1-s1-s2-h2 s1-m1 m1:dpi');
const POLICY = `near := {h1}
[ web : tcp.dst = 80 -> .* dpi .* ;
  low : tcp.dst in 1..1023 -> !(.* m1 .*) ;
  dns : udp.dst = 53 and ip.src = 10.0.0.1 -> .* s2 .* ],
min(dns, 10Mbps) and max(web + low, 50Mbps)
foreach (s, d) in cross(near, hosts): udp.dst = 9 -> .* at min(1Mbps);
`;

test('through a run of slips, it finds what a check that remembers nothing finds', () => {
  const warm = new WarmCheck(topology);
  let text = POLICY;
  for (const seed of seeds(150)) {
    const random = new Random(seed);
    text = slip(random, random.chance(0.6) ? POLICY : text);
    expect(withFixes(text, warm.check(text)), text).toEqual(
      withFixes(text, checkPolicy(text, topology)),
    );
  }
}, 600_000);

test('fixes count a line end as the editor does', () => {
  const text = '# one\r\n# two\r\n[ a : true -> .* dip .* ]';
  const [{ fixes }] = withFixes(text, checkPolicy(text, topology));
  const { from, to } = fixes[0].edits[0];
  expect(text.replaceAll('\r', '').slice(from, to)).toBe('dip');
});
