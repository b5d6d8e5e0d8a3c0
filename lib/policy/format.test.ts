import { expect, test } from 'vitest';
import { Random, seeds } from '@/lib/common/testing/random';
import { formatPolicy } from './format';
import { randomSource, slip, treeOf } from './testing/sources';

test('a formatted policy parses to the same tree, keeps its comments, and formats to itself', () => {
  for (const seed of seeds(400)) {
    const source = randomSource(new Random(seed));
    const { text, diagnostics } = formatPolicy(source);
    expect(
      diagnostics.filter(({ severity }) => severity === 'error'),
      source,
    ).toEqual([]);
    expect(treeOf(text), source).toEqual(treeOf(source));
    expect(formatPolicy(text).text, source).toBe(text);
  }
}, 600_000);

test('so does a mistyped one, unless it no longer parses', () => {
  for (const seed of seeds(400)) {
    const random = new Random(seed);
    const source = slip(random, randomSource(random));
    const { text } = formatPolicy(source);
    expect(text === undefined, source).toBe(treeOf(source).failed);
    if (text === undefined) continue;
    expect(treeOf(text), source).toEqual(treeOf(source));
    expect(formatPolicy(text).text, source).toBe(text);
  }
}, 600_000);

test('the standard form', () => {
  const source = `// who
servers:={h3;h4};


[web:(tcpDstPort=80&&ipDst=10.0.0.3)->(.*dpi.*) # inspected
// the rest
everything:* ->.*;]max(web,50 MBps)AND not(min(web,1Gbit/s))
FOREACH(s,d)IN distinct(servers,"core 1"):not tcp.dst in{1..9}->!(.*s4.*)at max(1.50Gbps),min(10 mbps)`;
  expect(formatPolicy(source).text).toBe(`// who
servers := {h3, h4}

[ web        : tcp.dst = 80 and ip.dst = 10.0.0.3 -> .* dpi .* ; # inspected
  // the rest
  everything : true -> .* ],
max(web, 50MB/s) and !min(web, 1Gbps)
foreach (s, d) in distinct(servers, "core 1"):
  !(tcp.dst in 1..9) -> !(.* s4 .*) at min(10Mbps) max(1.5Gbps);
`);
});

test('a statement with comments inside it stays as it was written', () => {
  const source = '[ mail : tcp.dst in {\n    25,  # smtp\n    143  # imap\n  } -> .* ]\n';
  expect(formatPolicy(source).text).toBe(source);
});

test('a policy with a syntax error is not rewritten', () => {
  expect(formatPolicy('[ x : -> .* ]')).toEqual({
    diagnostics: [expect.objectContaining({ line: 1, column: 7 })],
  });
});
