import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkConfigs } from '@/lib/check';
import { describeFinding } from '@/lib/check/findings';
import { formatCount } from '@/lib/common/words';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import { formatMs, median, timed, type Table } from './measure';
import { fatTreeWorkload, PAPER_ROWS, type Workload } from './workloads';

const OPTIONS = { objective: 'min-max-ratio', timeLimitSeconds: 60, check: false } as const;

function* workloads(): Generator<[string, Workload]> {
  for (const [k, hosts] of [PAPER_ROWS[1], PAPER_ROWS.at(-1)!])
    yield [`Fat tree, k = ${k}`, fatTreeWorkload(k, hosts, 'loose', true)];
  const corpus = process.env.MERLIN_CORPUS;
  if (!corpus) return;
  const file = readFileSync(join(corpus, 'zoo/graphml/Kdl.graphml'));
  const { topology } = importTopology(file, { addHosts: true });
  yield ['Kdl, all pairs', { topology: topology!, policy: '[ all : true -> .* ]' }];
}

export async function benchChecker(): Promise<Table> {
  const rows: string[][] = [];
  for (const [name, { topology, policy }] of workloads()) {
    const { report, plan, configs } = await compilePolicy(policy, topology, OPTIONS);
    const times: number[] = [];
    for (let run = 0; run < 3; run++) {
      const { ms, result } = await timed(() => checkConfigs(topology, plan!, configs!));
      if (result.length > 0) throw new Error(describeFinding(result[0]));
      times.push(ms);
    }
    const { classes, guaranteed, rules } = report.counts;
    const counts = [classes, guaranteed, rules].map(formatCount);
    rows.push([name, ...counts, formatMs(times[0]), formatMs(median(times))]);
  }
  return { header: ['Network', 'Classes', 'Guarantees', 'Rules', 'First run', 'Median'], rows };
}

/** Fails unless every connected network compiles all pairs and passes the checker. */
export async function benchZooChecked(): Promise<Table> {
  const corpus = process.env.MERLIN_CORPUS;
  if (!corpus) return { skipped: 'MERLIN_CORPUS is not set' };
  const folder = join(corpus, 'zoo/gml');
  const files = readdirSync(folder);
  let [passed, classes] = [0, 0];
  const start = process.cpuUsage();
  for (const file of files) {
    const { topology, diagnostics } = importTopology(readFileSync(join(folder, file)), {
      addHosts: true,
    });
    if (diagnostics.some(({ message }) => message.includes('cannot reach the largest'))) continue;
    const { report } = await compilePolicy('[ all : true -> .* ]', topology!, {
      ...OPTIONS,
      check: true,
    });
    if (report.check.status !== 'passed')
      throw new Error(`${file}: ${report.diagnostics[0]?.message}`);
    passed++;
    classes += report.counts.classes;
  }
  const { user, system } = process.cpuUsage(start);
  return {
    header: ['Networks', 'Connected, and passed', 'Classes', 'CPU time'],
    rows: [[...[files.length, passed, classes].map(formatCount), formatMs((user + system) / 1000)]],
  };
}
