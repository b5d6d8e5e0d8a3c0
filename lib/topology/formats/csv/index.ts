import type { Position } from '@/lib/common/diagnostic';
import { getOrCreate } from '@/lib/common/maps';
import { Attributes, readLink, readNode } from '../../attributes';
import { checkSize } from '../../check-draft';
import type { Draft, DraftLink, Format } from '../../draft';
import { linksOfList } from '../../edges';
import { Refusal, quote, type Findings } from '../../findings';
import { speedInText } from '../../speeds';
import { Columns, END_HEADINGS, endHeadings, endsOf, findHeader, withUnit } from './columns';
import { NumberStyle } from './numbers';
import { checkWidth, delimiterOf, noteTitles, readTable, type Row } from './table';

const CAPACITY = 'capacity|bandwidth|bw|speed|rate';
const PORT = 'port|interface|intf|if';

/** By attribute, the headings that give it for one end, as in `source_kind`. */
const NODE_FIELDS = Object.entries({
  kind: 'kind|type',
  label: 'label',
  ip: 'ip',
  x: 'x',
  y: 'y',
  latitude: 'latitude|lat',
  longitude: 'longitude|lon|lng',
});
const COORDINATE = /^(x|y|latitude|longitude)$/;

/** Which column holds what. Each pair is for the two ends. */
interface Layout {
  rows: Row[];
  ends: number[];
  capacity?: number;
  unit?: string;
  label?: number;
  ports: (number | undefined)[];
  nodeFields: { key: string; end: number; column: number }[];
}

function layoutOfHeader(columns: Columns): Layout {
  const { index: capacity, unit } = columns.findRate(CAPACITY);
  const layout = {
    rows: columns.rows,
    ends: END_HEADINGS.map((pattern) => columns.find(pattern)!),
    capacity,
    unit,
    label: columns.find(/^(link)?label$/),
    ports: endHeadings(PORT).map((pattern) => columns.find(pattern)),
    nodeFields: NODE_FIELDS.flatMap(([key, words]) =>
      endHeadings(words).flatMap((pattern, end) => {
        const column = columns.find(pattern);
        return column === undefined ? [] : [{ key, end, column }];
      }),
    ),
  };
  columns.noteUnused();
  return layout;
}

/** Without a header, the first row must show itself a link: by a speed, or by a node met again. */
function layoutOfBareList(all: Row[], findings: Findings): Layout {
  const start = all.findIndex(({ cells }) => cells.length > 1);
  const rows = all.slice(Math.max(start, 0));
  const [a, b, speed, extra] = rows[0]?.cells ?? [];
  const recurs = ({ cells }: Row): boolean =>
    cells.slice(0, 2).some((end) => end === a || end === b);
  const isLink = speed ? /^\d/.test(speed) || speedInText(speed) : rows.slice(1).some(recurs);
  if (!a || !b || extra !== undefined || !isLink) {
    throw new Refusal(
      'this table has no header that names the two ends of a link\nhead its columns source, target and, if it has one, capacity',
      rows[0]?.at,
    );
  }
  noteTitles(all.slice(0, start), findings);
  findings.assume('with no header, the columns were read as source, target and capacity');
  for (const row of rows) checkWidth(row, 3);
  return { rows, ends: [0, 1], capacity: 2, ports: [], nodeFields: [] };
}

/** The nodes that the rows name. A name keeps the letter case that it first has. */
class Mentions {
  readonly nodes = new Map<string, { name: string; at: Position; fields: Map<string, string> }>();

  constructor(private readonly findings: Findings) {}

  add(cell: string, fields: [string, string][], at: Position): string {
    // A Mac may save an accent apart from its letter, and a policy is read with the two as one.
    const written = cell.normalize();
    const key = written.toLowerCase();
    const node = getOrCreate(this.nodes, key, () => ({ name: written, at, fields: new Map() }));
    checkSize(this.nodes.size, 0);
    if (node.name !== written) {
      const example = `${quote(written)} as ${quote(node.name)}`;
      this.findings.assume('names that differ only in letter case were read as one', example, at);
    }
    for (const [field, value] of fields.filter(([, text]) => text !== '')) {
      const earlier = getOrCreate(node.fields, field, () => value);
      if (earlier.toLowerCase() === value.toLowerCase() || Number(earlier) === Number(value))
        continue;
      this.findings.error(
        `the ${field} of ${quote(node.name)} is ${quote(value)} here, and ${quote(earlier)} above\nmake them agree`,
        at,
      );
    }
    return node.name;
  }
}

function attributesOf(fields: Iterable<[string, string]>): Attributes {
  const attributes = new Attributes();
  for (const [key, value] of fields) attributes.set(key, value);
  return attributes;
}

const cellAt = ({ cells }: Row, column?: number): string => cells[column ?? -1] ?? '';

function read(text: string, findings: Findings): Draft {
  const table = readTable(text);
  const header = findHeader(table.rows);
  const { rows, ends, capacity, unit, label, ports, nodeFields } =
    header < 0
      ? layoutOfBareList(table.rows, findings)
      : layoutOfHeader(new Columns(table.rows, header, findings));
  checkSize(0, rows.length / 2);
  const figures = nodeFields.filter(({ key }) => COORDINATE.test(key)).map(({ column }) => column);
  const numbers = new NumberStyle(
    rows.flatMap((row) => [capacity, ...figures].map((column) => cellAt(row, column))),
    table.delimiter,
  );

  const mentions = new Mentions(findings);
  const links = rows.flatMap((row): DraftLink[] => {
    const { at } = row;
    const names = endsOf(row, ends, findings)?.map((name, side) => {
      const fields = nodeFields
        .filter(({ end }) => end === side)
        .map(({ key, column }): [string, string] => {
          const cell = cellAt(row, column);
          return [key, COORDINATE.test(key) ? numbers.plain(cell, at) : cell];
        });
      return mentions.add(name, fields, at);
    });
    if (!names) return [];
    const speed = cellAt(row, capacity).replace(/^([-–—]|n\/?a)$/i, '');
    // A spreadsheet may show a whole number as 3.0.
    const given = ports.map((column) => cellAt(row, column).replace(/^(\d+)[.,]0+$/, '$1'));
    const attributes = attributesOf([
      ['capacity', withUnit(numbers.plain(speed, at), unit)],
      ['label', cellAt(row, label)],
      ['aport', given[0] ?? ''],
      ['bport', given[1] ?? ''],
    ]);
    const link = readLink({ a: names[0], b: names[1], at }, attributes, findings);
    [link.aPort, link.bPort].forEach((port, side) => {
      if (port !== undefined || !given[side]) return;
      findings.assume(
        'port names that are not like 3 or eth3 were left out',
        quote(given[side]),
        at,
      );
    });
    return [link];
  });
  const nodes = [...mentions.nodes.values()].map(({ name, fields, at }) =>
    readNode(name, attributesOf(fields), at, findings),
  );
  return { nodes, links: linksOfList(links, findings) };
}

export const csv: Format = {
  name: 'csv',
  recognizes: (text) => delimiterOf(text) !== undefined,
  read,
};
