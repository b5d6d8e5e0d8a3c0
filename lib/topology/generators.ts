import { MAX_NODES } from './model';

export interface GeneratorParameter {
  name: string;
  title: string;
  min: number;
  max: number;
  /** 1, or 2 for an even number. */
  step: number;
  default: number;
}

/** The switches of a generated network. */
export interface Fabric {
  /** From the top down. Hosts hang from the last row. */
  rows: string[][];
  wires: [string, string][];
  hostsEach: number;
  isRound?: boolean;
}

export interface Generator {
  kind: string;
  title: string;
  parameters: GeneratorParameter[];
  /** With the hosts. It builds nothing, so that a size past the limits is refused at once. */
  size(values: Record<string, number>): { nodes: number; links: number };
  fabric(values: Record<string, number>): Fabric;
}

const range = (length: number): number[] => [...Array(length).keys()];

const named = (prefix: string, count: number, first: number): string[] =>
  range(count).map((index) => prefix + (first + index));

function parameter(
  name: string,
  title: string,
  [min, max]: [number, number],
  usual: number,
): GeneratorParameter {
  return { name, title, min, max, step: 1, default: usual };
}

const hostsOnEach = (owner: string, usual: number): GeneratorParameter =>
  parameter('hosts', `Hosts on each ${owner}`, [0, 1000], usual);

const fatTree: Generator = {
  kind: 'fat-tree',
  title: 'Fat tree',
  parameters: [{ ...parameter('k', 'Ports on each switch', [2, 40], 4), step: 2 }],
  size: ({ k }) => ({ nodes: (5 * k ** 2 + k ** 3) / 4, links: (3 * k ** 3) / 4 }),
  fabric({ k }) {
    const half = k / 2;
    const wires = range(k * half).flatMap((agg) =>
      range(half).flatMap((index): Fabric['wires'] => [
        [`edge${agg - (agg % half) + index}`, `agg${agg}`],
        [`agg${agg}`, `core${(agg % half) * half + index}`],
      ]),
    );
    const rows = [
      named('core', half ** 2, 0),
      named('agg', k * half, 0),
      named('edge', k * half, 0),
    ];
    return { rows, wires, hostsEach: half };
  },
};

/** How many switches a tree has above this level. The root is level 0. */
const switchesAbove = (level: number, fanout: number): number =>
  (fanout ** level - 1) / (fanout - 1);

const balancedTree: Generator = {
  kind: 'balanced-tree',
  title: 'Balanced tree',
  parameters: [
    parameter('fanout', 'Children of each switch', [2, 1000], 2),
    parameter('depth', 'Levels below the root', [1, 13], 2),
    hostsOnEach('leaf', 2),
  ],
  size({ fanout, depth, hosts }) {
    const nodes = switchesAbove(depth + 1, fanout) + hosts * fanout ** depth;
    return { nodes, links: nodes - 1 };
  },
  fabric: ({ fanout, depth, hosts }) => ({
    rows: range(depth + 1).map((level) =>
      named('s', fanout ** level, switchesAbove(level, fanout)),
    ),
    wires: range(switchesAbove(depth + 1, fanout) - 1).map((child) => [
      `s${Math.floor(child / fanout)}`,
      `s${child + 1}`,
    ]),
    hostsEach: hosts,
  }),
};

const leafSpine: Generator = {
  kind: 'leaf-spine',
  title: 'Leaf-spine',
  parameters: [
    parameter('spines', 'Spines', [1, 1000], 2),
    parameter('leaves', 'Leaves', [1, 10_000], 4),
    hostsOnEach('leaf', 2),
  ],
  size: ({ spines, leaves, hosts }) => ({
    nodes: spines + leaves * (1 + hosts),
    links: leaves * (spines + hosts),
  }),
  fabric({ spines, leaves, hosts }) {
    const [top, bottom] = [named('spine', spines, 1), named('leaf', leaves, 1)];
    const wires = bottom.flatMap((leaf): Fabric['wires'] => top.map((spine) => [leaf, spine]));
    return { rows: [top, bottom], wires, hostsEach: hosts };
  },
};

function chain(kind: string, title: string, isRound: boolean): Generator {
  const gaps = isRound ? 0 : 1;
  return {
    kind,
    title,
    parameters: [
      parameter('switches', 'Switches', [isRound ? 3 : 1, MAX_NODES], 4),
      hostsOnEach('switch', 1),
    ],
    size: ({ switches, hosts }) => ({
      nodes: switches * (1 + hosts),
      links: switches * (1 + hosts) - gaps,
    }),
    fabric({ switches, hosts }) {
      const row = named('s', switches, 1);
      return {
        rows: [row],
        wires: range(switches - gaps).map((index) => [row[index], row[(index + 1) % switches]]),
        hostsEach: hosts,
        isRound,
      };
    },
  };
}

export const GENERATORS: readonly Generator[] = [
  fatTree,
  balancedTree,
  leafSpine,
  chain('ring', 'Ring', true),
  chain('line', 'Line', false),
];
