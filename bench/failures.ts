import { formatCount } from '@/lib/common/words';
import { previewUpdate } from '@/lib/pipeline/preview';
import { WarmCompiler } from '@/lib/pipeline/warm-compiler';
import { whatIf } from '@/lib/pipeline/what-if';
import { formatMs, median, timed, type Table } from './measure';
import { fatTreeWorkload, PAPER_ROWS, type Load } from './workloads';

const OPTIONS = { objective: 'min-max-ratio', timeLimitSeconds: 60, check: false } as const;
const WHAT_IF_SECONDS = 5;
const FAILED_LINKS = 5;

async function rowOf(k: number, hosts: number, load: Load): Promise<string[]> {
  const { topology, policy } = fatTreeWorkload(k, hosts, load, false);
  const compiler = new WarmCompiler();
  const { report, plan, configs } = await compiler.compile(policy, topology, OPTIONS);
  const running = { topology, plan: plan!, configs: configs! };
  const reserved = report.reserved.map(({ abBps, baBps }) => abBps + baBps);
  const busiest = [...topology.links.keys()]
    .filter((link) => !topology.links[link].a.startsWith('h'))
    .sort((a, b) => reserved[b] - reserved[a]);

  const times: number[] = [];
  let [lost, next] = [0, running];
  for (const link of busiest.slice(0, FAILED_LINKS)) {
    const options = { ...OPTIONS, keep: running, down: [link] };
    const { ms, result } = await timed(() => compiler.compile(policy, topology, options));
    times.push(ms);
    lost = Math.max(lost, report.counts.guaranteed - result.report.counts.guaranteed);
    next = { topology, plan: result.plan!, configs: result.configs! };
  }
  const preview = await timed(() => previewUpdate(running, next));
  const all = await timed(() =>
    whatIf(running.plan, topology, { ...OPTIONS, timeLimitSeconds: WHAT_IF_SECONDS }),
  );
  const examined = topology.links.length - all.result.unexamined.length;
  return [
    `k = ${k}, ${load === 'loose' ? 'loose' : `${100 * load} %`}`,
    ...[report.counts.classes, report.counts.guaranteed, lost].map(formatCount),
    ...[median(times), preview.ms, all.ms].map(formatMs),
    `${formatCount(examined)} of ${formatCount(topology.links.length)}`,
  ];
}

export async function benchFailures(): Promise<Table> {
  const rows: string[][] = [];
  const [k, hosts] = PAPER_ROWS.at(-1)!;
  rows.push(await rowOf(4, 16, 'loose'), await rowOf(4, 16, 0.6));
  rows.push(await rowOf(k, hosts, 'loose'), await rowOf(k, hosts, 0.92));
  const times = ['Around one link', 'Preview', 'What-if', 'Links examined'];
  return { header: ['Fat tree', 'Classes', 'Guaranteed', 'Most lost', ...times], rows };
}
