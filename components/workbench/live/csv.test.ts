import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { csvPieces } from './csv';
import { chartedLinks, linkSpec } from './link-spec';
import { statementSpec } from './statement-spec';

function read(charts, samples, simulated = true) {
  const text = [...csvPieces(charts, { samples, simulated })].join('');
  const { data, errors } = Papa.parse(text, { delimiter: ',', newline: '\r\n' });
  expect(errors).toEqual([]);
  return data.slice(0, -1);
}

function cellOf(name) {
  const [link] = chartedLinks([{ a: name, aPort: 1, b: 's', bPort: 2, capacityBps: 1e9 }], []);
  const [header, ...rows] = read([linkSpec(link)], [{ at: 0, links: [] }]);
  expect(rows.map((row) => row.length)).toEqual([header.length]);
  return rows[0][header.indexOf('A')];
}

test('a row has its source, units are in the header, and what is not known is empty', () => {
  const rates = { name: 'web', sentBps: 5e6, deliveredBps: null, queueDropBps: 0.4 };
  const samples = [{ at: 1000, seconds: 10, statements: [rates], partial: [] }];
  const charts = [
    { name: 'web', minBps: 2e6, drops: false },
    { name: 'idle', minBps: 0, maxBps: 9e6, drops: false },
  ].map((statement) => statementSpec(statement, samples));
  expect(read(charts, samples).map((row) => row.join('|'))).toEqual([
    'Time (UTC)|Interval (s)|Source|Statement|Delivered (bit/s)|Sent (bit/s)|Queue loss (bit/s)|' +
      'Over cap (bit/s)|Guarantee now (bit/s)|Cap now (bit/s)',
    '1970-01-01T00:00:01.000Z|10|simulated|web||5000000|0||2000000|',
    '1970-01-01T00:00:01.000Z|10|simulated|idle|0|0|0|0||9000000',
  ]);
  expect(read(charts, samples, false)[1][2]).toBe('measured');
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\t1', '\r1', '=1\n+1', '＝1'])(
  'the name %j is no formula',
  (name) => expect(cellOf(name)).toBe(`'${name}`),
);

test('any other name comes back as it is, in one cell', () => {
  const pieces = fc.constantFrom('"', ',', ';', '\r\n', '\n', '=1', '<b>', 'é', ' ');
  const names = fc.array(pieces).map((parts) => `<i>${parts.join('')}`);
  fc.assert(
    fc.property(names, (name) => void expect(cellOf(name)).toBe(name)),
    { seed: 1 },
  );
});
