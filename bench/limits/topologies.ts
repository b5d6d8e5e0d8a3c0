import { FORMATS, fileOf, type FormatName } from './formats';
import { type Limit, line, mesh, padded, star, times, topologyOf } from './limit';

type Attempt = Limit['attempt'];

const shown =
  (make: (size: number) => string | object): Attempt =>
  (size, product) =>
    product.merlin(['topology', 'show', 'file', '--json'], { file: make(size) });

const withNode = (node: object) => ({
  version: 1,
  nodes: [{ name: 'm1', kind: 'middlebox', ...node }],
  links: [],
});
const withTexts = (texts: string[]) =>
  withNode({ functions: ['dpi'], parameters: { dpi: { texts } } });
const withLink = (link: object) => ({ ...line(1), links: [{ a: 'h1', b: 's1', ...link }] });

const containerlab = (nodes: string[], more = ''): string =>
  `name: lab\n${more}topology:\n  nodes:\n${nodes.map((node) => `    ${node}\n`).join('')}`;

/** The largest network, with as much said of each link as the file has room for. */
function fullFile(format: FormatName, size: number, link: string, fill: (text: string) => string) {
  const plain = fileOf(format, 20_000, 100_000);
  const room = Math.floor((size - plain.length) / 100_000) - fill('').length;
  return plain.replaceAll(link, fill('x'.repeat(room)) + link).padEnd(size, ' ');
}

const fileSize = (format: FormatName, link: string, fill: (text: string) => string): Limit => ({
  what: 'Bytes in a file',
  most: 32_000_000,
  by: format,
  attempt: shown((size) => fullFile(format, size, link, fill)),
  far: 100_000_000,
  says: '32 MB',
});

const nesting = (by: string, make: (depth: number) => string): Limit => ({
  what: 'Levels of nesting in a file',
  most: 64,
  by,
  attempt: shown(make),
  far: 100_000,
});

const nested = (depth: number, open: string, close: string): string =>
  open.repeat(depth) + close.repeat(depth);

function generated(kind: string, flag: string, most: number, ...others: string[]): Limit {
  return {
    what: `\`${kind} --${flag}\``,
    most,
    attempt: (size, product) =>
      product.merlin(['topology', 'generate', kind, `--${flag}`, `${size}`, ...others]),
  };
}

/** Turns demands into a policy, which must then pass its own limits. */
const demanded =
  (make: (size: number) => string): Attempt =>
  async (size, product) =>
    (await product.merlin(['traffic-matrix', 'topology', 'matrix'], {
      topology: star(1000),
      matrix: make(size),
    })) ?? product.merlin(['check', 'output', '--topology', 'topology']);

/** Of the star's hosts, and never twice the same. */
const pairs = (count: number): string[][] =>
  times(count, (at) => [at, at + 1 + Math.floor(at / 1000)].map((end) => `h${(end % 1000) + 1}`));

export const TOPOLOGY_LIMITS: Limit[] = [
  fileSize('node-link JSON', '"capacity"', (text) => `"note":"${text}",`),
  fileSize('GML', 'capacity', (text) => `note "${text}" `),
  fileSize('GraphML', '</edge>', (text) => `<desc>${text}</desc>`),
  fileSize('DOT', 'color', (text) => `note="${text}", `),
  fileSize('SNDlib XML', '</link>', (text) => `<note>${text}</note>`),
  ...FORMATS.flatMap((format): Limit[] => [
    {
      what: 'Nodes',
      most: 20_000,
      by: format,
      attempt: shown((size) => fileOf(format, size, size)),
      far: 100_000,
    },
    {
      what: 'Links',
      most: 100_000,
      by: format,
      attempt: shown((size) => fileOf(format, 20_000, size)),
      // Any further, and CSV meets its limit on rows first.
      far: format === 'CSV' ? 200_000 : 400_000,
    },
  ]),
  {
    what: 'Nodes',
    most: 20_000,
    by: 'generated',
    attempt: (size, product) =>
      product.merlin([
        'topology',
        'generate',
        'ring',
        '--switches',
        `${size / 20}`,
        '--hosts',
        '19',
      ]),
  },
  {
    what: 'Characters in the name of a node or a function',
    most: 256,
    attempt: shown((size) => withNode({ name: 'n'.repeat(size), functions: ['f'.repeat(size)] })),
    isCheap: true,
  },
  {
    what: 'A port, and the links of one node',
    most: 65_279,
    by: 'numbered',
    attempt: shown((bPort) => withLink({ bPort })),
    says: '65279',
    isCheap: true,
  },
  {
    what: 'A port, and the links of one node',
    most: 65_279,
    by: 'linked',
    attempt: shown((size) => topologyOf(times(size, (at) => ['s', `s${at % 1000}`]))),
    far: 100_000,
    says: '65279',
  },
  {
    what: 'A rate, in Tbps',
    most: 1000,
    by: 'of a link',
    attempt: shown((size) => withLink({ capacityBps: size * 1e12 })),
    far: 9000,
    says: '1000 Tbps',
  },
  {
    what: '`texts` of one function',
    most: 1000,
    attempt: shown((size) => withTexts(times(size, (at) => `<${at}>`))),
  },
  {
    what: 'Bytes in one of those, in UTF-8',
    most: 128,
    attempt: shown((size) => withTexts(['é'.repeat(size / 2)])),
  },
  {
    what: 'Bytes of parameters, with defaults spelled out',
    most: 32_000_000,
    attempt: shown((size) => {
      const texts = JSON.stringify(times(1000, (at) => `${at}`.padEnd(97, 'x')));
      const parameters = JSON.stringify(`{"dpi":{"texts":${texts}}}`);
      const nodes = times(size, (at) => `m${at}`).join('\n');
      return `graph { node [kind=middlebox, functions=dpi, parameters=${parameters}]\n${nodes} }`;
    }),
    edge: [315, 325],
    far: 20_000,
    says: '32 MB',
  },
  nesting(
    'JSON',
    (depth) => `{"nodes":[{"id":1}],"edges":[],"graph":${nested(depth - 1, '[', ']')}}`,
  ),
  nesting('GML', (depth) => `graph [ node [ id 1 ] ${nested(depth - 1, 'a [ ', '] ')} ]`),
  nesting('DOT', (depth) => `graph { a -- b; ${nested(depth, 'subgraph { ', '} ')} }`),
  nesting(
    'XML',
    (depth) =>
      `<graphml><graph><node id="a"/></graph>${nested(depth - 1, '<a>', '</a>')}</graphml>`,
  ),
  nesting('YAML', (depth) => containerlab(['a: {}'], `deep: ${nested(depth - 1, '[', ']')}\n`)),
  {
    what: 'Bytes in a file of YAML',
    most: 1_000_000,
    attempt: shown((size) => {
      const links = times(
        15_000,
        (at) => `    - endpoints: [n${at}:eth1, n${(at + 1) % 15_000}:eth2]`,
      );
      const nodes = containerlab(times(15_000, (at) => `n${at}: {}`));
      return padded(`${nodes}  links:\n${links.join('\n')}`, size);
    }),
    says: '1 MB',
  },
  {
    what: 'Bytes that its aliases stand for',
    most: 32_000_000,
    attempt: shown((size) => {
      const aliases = times(size, () => '*a');
      return containerlab(['a: {}'], `a: &a ${'x'.repeat(100_000)}\nb: [${aliases}]\n`);
    }),
    edge: [319, 321],
    far: 100_000,
    says: '32 MB',
  },
  {
    what: 'Bytes that its nodes inherit',
    most: 32_000_000,
    attempt: shown((size) => {
      const nodes = containerlab(times(size, (at) => `n${at}: {}`));
      return `${nodes}  defaults:\n    labels: { note: ${'x'.repeat(100_000)} }\n`;
    }),
    edge: [315, 325],
    far: 20_000,
    says: '32 MB',
  },
  {
    what: 'Lines in CSV, native SNDlib or Repetita',
    most: 1_100_000,
    attempt: shown((size) => fileOf('SNDlib', 3, 3).concat('\n'.repeat(size - 12))),
  },
  {
    what: 'Characters in one of those',
    most: 100_000,
    attempt: shown((size) => `source,target,note\n${'s1,s2,'.padEnd(size, 'x')}\n`),
  },
  {
    what: 'Cells in CSV',
    most: 2_000_000,
    attempt: shown((size) => {
      const blanks = ','.repeat(98);
      return `source,target${blanks}\n${times(size / 100 - 1, (at) => `s${at % 999},t${blanks}`).join('\n')}`;
    }),
  },
  {
    what: 'Filled rows in CSV',
    most: 200_020,
    attempt: shown((size) => {
      const rows = mesh(20_000, (size - 20) / 2).flatMap(([a, b]) => [
        `s${a},s${b}`,
        `s${b},s${a}`,
      ]);
      return `${'A title\n'.repeat(19)}source,target\n${rows.join('\n')}`;
    }),
    far: 900_000,
  },
  {
    what: 'Demands',
    most: 100_000,
    by: 'a CSV list',
    attempt: demanded((size) => `source,target,demand\n${pairs(size).join(',1000\n')},1000`),
    far: 200_000,
  },
  {
    what: 'Demands',
    most: 100_000,
    by: 'a CSV matrix',
    attempt: demanded((size) => {
      const hosts = times(1000, (at) => `h${at + 1}`);
      const cell = (src: number, dst: number) => Number((dst - src + 999) % 1000 < size / 1000);
      const rows = hosts.map((name, src) => [name, ...hosts.map((_, dst) => cell(src, dst))]);
      return [['kbps', ...hosts], ...rows].join('\n');
    }),
    far: 999_000,
  },
  generated('fat-tree', 'k', 40),
  generated('balanced-tree', 'fanout', 1000, '--depth', '1'),
  generated('balanced-tree', 'depth', 13, '--hosts', '0'),
  generated('leaf-spine', 'spines', 1000),
  generated('leaf-spine', 'leaves', 10_000, '--hosts', '0'),
  { ...generated('line', 'hosts', 1000), what: '`--hosts`' },
];
