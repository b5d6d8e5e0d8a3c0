import { describe, expect, test } from 'vitest';
import { decodeText } from '@/lib/common/decode';
import { Random, seeds } from '@/lib/common/testing/random';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import { randomPolicy, randomTopology } from '@/lib/pipeline/testing/generate';
import { formatPolicy } from '../format';
import { highlight } from '../highlight';
import { randomSource, treeOf } from '../testing/sources';

const CLEAN = `# café
[ web : eth.src = 0a:0b:0c:0d:0e:0f and payload contains "GET" -> .* firewall "core 1" .* ;
  rest : !(ip.proto = udp) -> drop ],
min(web, 100MB/s)
`;

describe('a file as people save it reads like a clean one', () => {
  const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');
  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    [
      'capitals',
      CLEAN.replace(/eth\S+|0a:\S+|and|payload|contains|ip\.proto|udp|drop|min/g, (word) =>
        word.toUpperCase(),
      ),
    ],
    ['a MAC address with dashes', CLEAN.replace(/(?<=0.):/g, '-')],
    [
      'text from a PDF',
      CLEAN.replace(/"(.*?)"/g, '“$1”')
        .replaceAll(' -> ', '\u00a0→\u202f')
        .replaceAll('*', '∗')
        .replace('fi', 'ﬁ')
        .replace('100', '100\u200b'),
    ],
  ])('%s', (_, file) => {
    expect(treeOf(decodeText(Buffer.from(file)).text)).toEqual({ ...treeOf(CLEAN), failed: false });
  });

  test.each(['\n', '\r\n', '\r'])(
    'a fault has the same place after a byte-order mark and %j',
    (newline) => {
      expect(checkPolicy(`\ufeff[ a : nope -> .*${newline}  b : nope -> .* ]`)).toMatchObject([
        { line: 1, column: 7, endLine: 1, endColumn: 11 },
        { line: 2, column: 7 },
      ]);
    },
  );
});

test('postfix binds tightest, then !, then sequence, then |', () => {
  const path = (source) => treeOf(`[ x : true -> ${source} ]`).items;
  expect(path('a !b* c | d+')).toEqual(path('(a (!(b*)) c) | (d+)'));
  expect(path('a !b* c | d+')).not.toEqual(path('(a ((!b)*) c) | (d+)'));
});

test('a loop stays one small tree however many pairs it covers', () => {
  const hosts = Array.from({ length: 500 }, (_, index) => `h${index}`);
  const source = `all := {${hosts}}\nforeach (s, d) in distinct(all, all): true -> s .* d at min(1kbps)`;
  expect(JSON.stringify(treeOf(source).items[1]).length).toBeLessThan(1000);
  expect(checkPolicy(source)).toEqual([]);
});

test('any text ends in results or in diagnostics that lie within it', () => {
  const scraps = [
    ...'[](){},;:=!|.*+?"\\#\n\r\0\ud800 0',
    ':=',
    '->',
    '(*',
    '*)',
    '..',
    '::',
    'foreach',
    'min(',
    'at',
    'not',
    '1e999',
    '0x',
    '__proto__',
    'constructor',
    'hosts',
    'drop',
    's',
    'd',
    '/8',
    '😀',
  ];
  let refused = 0;
  for (const seed of seeds(600)) {
    const random = new Random(seed);
    const topology = randomTopology(random);
    let text = random.chance(0.5) ? randomSource(random) : randomPolicy(random, topology).text;
    for (let edits = random.between(0, 4); edits > 0; edits--) {
      const [at, from] = [0, 1].map(() => random.between(0, text.length));
      const inserted = random.pick([
        '',
        random.pick(scraps),
        random.pick(scraps).repeat(random.between(2, 3000)),
        text.slice(from, from + 30),
      ]);
      text = text.slice(0, at) + inserted + text.slice(at + random.pick([0, 0, 1, 5]));
    }
    const diagnostics = checkPolicy(text, random.chance(0.5) ? topology : undefined);
    const lines = text.split(/\r\n?|\n/);
    for (const { line, column, message } of diagnostics.filter((one) => one.line)) {
      expect(column, `seed ${seed}`).toBeLessThanOrEqual(lines[line - 1].length + 1);
      expect(message, `seed ${seed}`).not.toMatch(/undefined|NaN|\[object/);
    }
    refused += Number(diagnostics.some(({ severity }) => severity === 'error'));

    const formatted = formatPolicy(text).text;
    if (formatted !== undefined) expect(treeOf(formatted), `seed ${seed}`).toEqual(treeOf(text));
    const spans = highlight(text);
    expect(
      spans.every(({ from, to }, index) => from < to && from >= (spans[index - 1]?.to ?? 0)),
      `seed ${seed}`,
    ).toBe(true);
  }
  expect(refused).toBeGreaterThan(200);
}, 600_000);
