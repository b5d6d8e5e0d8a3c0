import { mesh, times } from './limit';

type Writer = (nodes: number[], links: [number, number][]) => string;

const lines = (...parts: (string | string[])[]): string => `${parts.flat().join('\n')}\n`;

/** Written here, since the product exports only some of them, and nothing that is past a limit. */
const WRITERS = {
  JSON: (nodes, links) =>
    JSON.stringify({
      version: 1,
      nodes: nodes.map((at) => ({ name: `s${at}`, kind: 'switch' })),
      links: links.map(([a, b]) => ({ a: `s${a}`, b: `s${b}`, capacityBps: 1e9 })),
    }),
  'node-link JSON': (nodes, links) =>
    JSON.stringify({
      directed: false,
      nodes: nodes.map((id) => ({ id })),
      edges: links.map(([source, target]) => ({ source, target, capacity: '1 Gbps' })),
    }),
  MiniEdit: (nodes, links) =>
    JSON.stringify({
      application: {},
      hosts: [],
      switches: nodes.map((at) => ({ number: `${at}`, opts: { hostname: `s${at}` } })),
      links: links.map(([a, b]) => ({ src: `s${a}`, dest: `s${b}`, opts: { bw: 10 } })),
    }),
  GML: (nodes, links) =>
    lines(
      'graph [',
      nodes.map((at) => `node [ id ${at} label "s${at}" ]`),
      links.map(([a, b]) => `edge [ source ${a} target ${b} capacity "1 Gbps" ]`),
      ']',
    ),
  GraphML: (nodes, links) =>
    lines(
      '<graphml><key id="c" for="edge" attr.name="capacity"/><graph edgedefault="undirected">',
      nodes.map((at) => `<node id="s${at}"/>`),
      links.map(([a, b]) => `<edge source="s${a}" target="s${b}"><data key="c">1G</data></edge>`),
      '</graph></graphml>',
    ),
  DOT: (nodes, links) =>
    lines(
      'graph {',
      nodes.map((at) => `s${at} [kind=switch]`),
      links.map(([a, b]) => `s${a} -- s${b} [capacity="1 Gbps", color=red]`),
      '}',
    ),
  CSV: (_, links) =>
    lines(
      'source,target,capacity',
      links.map(([a, b]) => `s${a},s${b},1 Gbps`),
    ),
  SNDlib: (nodes, links) =>
    lines(
      '?SNDlib native format; type: network; version: 1.0\nNODES (',
      nodes.map((at) => `s${at} ( 0 0 )`),
      ')\nLINKS (',
      links.map(([a, b], at) => `l${at} ( s${a} s${b} ) 1000 0 0 0 ( )`),
      ')',
    ),
  'SNDlib XML': (nodes, links) =>
    lines(
      '<network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes>',
      nodes.map((at) => `<node id="s${at}"/>`),
      '</nodes><links>',
      links.map(
        ([a, b], at) => `<link id="l${at}"><source>s${a}</source><target>s${b}</target></link>`,
      ),
      '</links></networkStructure></network>',
    ),
  Repetita: (nodes, links) =>
    lines(
      `NODES ${nodes.length}\nlabel x y`,
      nodes.map((at) => `s${at} 0 0`),
      `\nEDGES ${2 * links.length}\nlabel src dest weight bw delay`,
      links.flatMap(([a, b], at) => [`e${at} ${a} ${b} 1 1000 1`, `r${at} ${b} ${a} 1 1000 1`]),
    ),
} satisfies Record<string, Writer>;

export type FormatName = keyof typeof WRITERS;
export const FORMATS = Object.keys(WRITERS) as FormatName[];

/** A network of switches alone. */
export function fileOf(format: FormatName, nodes: number, links: number): string {
  return WRITERS[format](
    times(nodes, (at) => at),
    mesh(nodes, links),
  );
}
