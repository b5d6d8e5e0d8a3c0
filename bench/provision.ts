import { formatCount } from '@/lib/common/words';
import type { Objective } from '@/lib/compiler/options';
import { formatMs, type Table } from './measure';
import { balancedTree, fatTree } from './topologies';
import { baselineRun, formatGap, wholeRun, type WholeRun } from './whole-run';
import {
  fatTreeWorkload,
  PAPER_ROWS,
  policyOf,
  repetitaWorkloads,
  somePairs,
  type Load,
  type Workload,
} from './workloads';

/** Where the gap will not close, this is how long the search for it goes on. */
const SHORT_LIMIT_SECONDS = 10;

const formatMemory = ({ memoryMib }: WholeRun): string => `${Math.round(memoryMib)} MiB`;
const counts = ({ report }: WholeRun): string[] =>
  [report.counts.classes, report.counts.guaranteed].map(formatCount);

/** The paper's MIP on the same problem, against our provisioning time. */
function against(workload: Workload, objective: Objective, { report }: WholeRun): string[] {
  const { ms, outcome } = baselineRun(workload, objective, report.objective.value!);
  const ratio = `${formatCount(Math.round(ms / report.timingsMs.route))}×`;
  const excess = typeof outcome === 'number' ? outcome / report.objective.value! - 1 : Infinity;
  const result = typeof outcome === 'number' ? `${(excess * 100).toFixed(1)} % worse` : outcome;
  return [
    formatMs(report.timingsMs.route),
    ...(excess <= 1e-9
      ? [formatMs(ms), ratio]
      : [`${result} after ${formatMs(ms)}`, `over ${ratio}`]),
  ];
}

export function benchFatTrees(): Table {
  const columns: [string, Load, Objective][] = [
    ['Loose, shortest', 'loose', 'shortest'],
    ['Loose, ratio', 'loose', 'min-max-ratio'],
    ['50 %, ratio', 0.5, 'min-max-ratio'],
    ['92 %, ratio', 0.92, 'min-max-ratio'],
  ];
  const rows = PAPER_ROWS.flatMap(([k, hosts]) =>
    [false, true].map((waypoints) => {
      const runs = columns.map(([, load, objective]) =>
        wholeRun(
          fatTreeWorkload(k, hosts, load, waypoints),
          objective,
          hosts === 480 ? 3 : 1,
          SHORT_LIMIT_SECONDS,
        ),
      );
      const largest = runs.reduce((a, b) => (b.memoryMib > a.memoryMib ? b : a));
      return [
        `${hosts}`,
        ...counts(runs[0]),
        waypoints ? 'yes' : 'no',
        ...runs.map((run) => `${formatMs(run.ms)}, ${formatGap(run.report)}`),
        formatMemory(largest),
      ];
    }),
  );
  return {
    header: [
      'Hosts',
      'Classes',
      'Guarantees',
      'Waypoints',
      ...columns.map(([title]) => title),
      'Memory',
    ],
    rows,
  };
}

export function benchFatTreeBaseline(): Table {
  const settings: [Load, Objective][] = [
    ['loose', 'shortest'],
    [0.92, 'min-max-ratio'],
  ];
  const rows = PAPER_ROWS.slice(0, 3).flatMap(([k, hosts]) =>
    settings.map(([load, objective]) => {
      const workload = fatTreeWorkload(k, hosts, load, false);
      const run = wholeRun(workload, objective, 1, SHORT_LIMIT_SECONDS);
      return [
        `${hosts}`,
        counts(run)[1],
        load === 'loose' ? 'Loose, shortest' : '92 %, ratio',
        ...against(workload, objective, run),
      ];
    }),
  );
  return {
    header: ['Hosts', 'Guarantees', 'Workload', 'Our routing', "The paper's MIP", 'Ratio'],
    rows,
  };
}

export function benchRepetita(): Table {
  const corpus = process.env.MERLIN_CORPUS;
  if (!corpus) return { skipped: 'MERLIN_CORPUS is not set' };
  const rows = repetitaWorkloads(corpus).map((workload) => {
    const run = wholeRun(workload, 'min-max-ratio', workload.demands <= 6000 ? 3 : 1);
    const baseline =
      workload.demands <= 6000
        ? against(workload, 'min-max-ratio', run)
        : [formatMs(run.report.timingsMs.route), 'not run', ''];
    return [
      workload.name,
      counts(run)[1],
      formatMs(run.ms),
      run.report.objective.value?.toFixed(4) ?? '',
      formatGap(run.report),
      ...baseline,
    ];
  });
  return {
    header: [
      'Instance',
      'Guarantees',
      'Whole run',
      'Value',
      'Gap',
      'Our routing',
      "The paper's MIP",
      'Ratio',
    ],
    rows,
  };
}

export function benchBalancedTrees(): Table {
  const rows = [
    [3, 3],
    [4, 3],
    [5, 3],
  ].map(([fanout, depth]) => {
    const topology = balancedTree(fanout, depth);
    const connected = wholeRun({ topology, policy: '[ all : true -> .* ]' }, 'shortest');
    const guaranteed = wholeRun(
      { topology, policy: policyOf(somePairs(topology)) },
      'min-max-ratio',
    );
    return [
      `${fanout ** (depth + 1)}`,
      formatCount(connected.report.counts.classes),
      formatMs(connected.ms),
      `${formatMs(guaranteed.ms)}, ${formatGap(guaranteed.report)}`,
    ];
  });
  return { header: ['Hosts', 'Classes', 'All pairs', '5 % guaranteed'], rows };
}

/** Start-up is taken out, since it would flatter the growth. */
export function benchGrowth(): Table {
  const idle = wholeRun({ topology: fatTree(2, 2), policy: '[ all : true -> .* ]' }, 'shortest', 3);
  let before: WholeRun | undefined;
  const rows = [152, 480, 1518].map((hosts) => {
    const run = wholeRun(fatTreeWorkload(14, hosts, 'loose', false), 'min-max-ratio', 3);
    const growth = (measure: 'ms' | 'memoryMib'): string =>
      before
        ? `${((run[measure] - idle[measure]) / (before[measure] - idle[measure])).toFixed(1)}×`
        : '';
    const row = [
      ...counts(run),
      formatMs(run.ms),
      growth('ms'),
      formatMemory(run),
      growth('memoryMib'),
    ];
    before = run;
    return row;
  });
  return {
    header: ['Classes', 'Guarantees', 'Whole run', 'Growth', 'Memory', 'Growth'],
    rows: [[...counts(idle), formatMs(idle.ms), '', formatMemory(idle), ''], ...rows],
  };
}
