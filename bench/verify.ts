import { formatCount } from '@/lib/common/words';
import { verifyRefinement } from '@/lib/delegation/verify';
import { parsePolicy } from '@/lib/policy/parse';
import { Reporter } from '@/lib/policy/reporter';
import { formatMs, medianOf, type Table } from './measure';

const RUNS = 11;
const COUNTS = [5_000, 10_000, 20_000, 40_000];
const PAIR = 'ip.src = 192.168.1.1 and ip.dst = 192.168.1.2';

type Policies = [parent: string, child: string];

/** One statement for each of that many ports but the last, which has the rest. */
function byPort(count: number): string {
  const ports = Array.from(
    { length: count - 1 },
    (_, at) => `x${at} : ${PAIR} and tcp.dst = ${1 + ((at * 7919) % 65_521)} -> .* log .* ;\n`,
  );
  return `[ ${ports.join('')} x${count - 1} : ${PAIR} -> .* log .* ]`;
}

const PARENT = `[ x : ${PAIR} -> .* log .* ]`;

function allocations(count: number): Policies {
  const caps = Array.from({ length: count }, (_, at) => `max(x${at}, ${1 + (at % 50)}kbps)`);
  return [`${PARENT}, max(x, 1GB/s)`, `${byPort(count)},\n${caps.join('\nand ')}`];
}

/** Each waypoint is another switch, and adds three nodes to the tree: its name, a dot and a star. */
function waypoints(nodes: number): Policies {
  const count = Math.ceil((nodes - 6) / 3);
  const stops = Array.from({ length: count }, (_, at) => `s${at} .*`).toSpliced(
    count >> 1,
    0,
    'log .*',
  );
  return [PARENT, `[ x : ${PAIR} -> .* ${stops.join(' ')} ]`];
}

const EXPERIMENTS: [string, number[], (size: number) => Policies][] = [
  ['Statements', COUNTS, (count) => [PARENT, byPort(count)]],
  ['Allocations', COUNTS, allocations],
  ['Nodes of a path', [250, 500, 1_000, 2_000], waypoints],
];

export async function benchVerify(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, sizes, policies] of EXPERIMENTS) {
    const verify = (size: number) => {
      const [parent, child] = policies(size);
      return medianOf(RUNS, () => verifyRefinement(parent, child));
    };
    await verify(sizes[0]);
    for (const size of sizes) {
      const { ms, result } = await verify(size);
      if (!result.valid) throw new Error(result.diagnostics[0].message);
      const [, child] = policies(size);
      const parsing = await medianOf(RUNS, () =>
        parsePolicy(new Reporter(child), undefined, 'shared paths'),
      );
      const each = `${((1000 * ms) / size).toFixed(1)} µs`;
      rows.push([name, formatCount(size), formatMs(ms), each, formatMs(parsing.ms)]);
    }
  }
  return { header: ['What grows', 'To', 'Text to verdict', 'For each', 'Parsing alone'], rows };
}
