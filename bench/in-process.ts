import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '@/lib/common/words';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { importTopology } from '@/lib/topology/import';
import { formatMs, median, medianOf, timed, type Table } from './measure';
import { fatTreeWorkload, PAPER_ROWS, policyOf, type Load } from './workloads';

const OPTIONS = { objective: 'min-max-ratio', timeLimitSeconds: 60, check: false } as const;

export async function benchZoo(): Promise<Table> {
  const corpus = process.env.MERLIN_CORPUS;
  if (!corpus) return { skipped: 'MERLIN_CORPUS is not set' };
  const folder = join(corpus, 'zoo/graphml');
  const runs: { name: string; ms: number; rules: number }[] = [];
  for (const file of readdirSync(folder)) {
    const { topology } = importTopology(readFileSync(join(folder, file)), { addHosts: true });
    const { ms, result } = await medianOf(
      3,
      async () => (await compilePolicy('[ all : true -> .* ]', topology!, OPTIONS)).report,
    );
    // A network in several parts cannot connect all pairs.
    if (result.status === 'optimal')
      runs.push({ name: file.split('.')[0], ms, rules: result.counts.rules });
  }
  runs.sort((a, b) => a.ms - b.ms);
  const row = (title: string, { name, ms, rules }: (typeof runs)[number]): string[] => [
    title,
    name,
    formatCount(rules),
    formatMs(ms),
  ];
  const rows = [
    row('Median', runs[runs.length >> 1]),
    row('Second slowest', runs.at(-2)!),
    row('Slowest', runs.at(-1)!),
  ];
  return { header: [`Of ${runs.length} connected networks`, 'Network', 'Rules', 'Time'], rows };
}

export async function benchOneMore(): Promise<Table> {
  const [k, hosts] = PAPER_ROWS.at(-1)!;
  const rows: string[][] = [];
  for (const load of ['loose', 0.92] as Load[]) {
    const { topology, guarantees, policy } = fatTreeWorkload(k, hosts, load, false);
    const { plan } = await compilePolicy(policyOf(guarantees.slice(0, -1)), topology, OPTIONS);
    const runs: { ms: number; timings: Record<string, number>; moved: number }[] = [];
    for (let run = 0; run < 9; run++) {
      const { ms, result } = await timed(() =>
        compilePolicy(policy, topology, { ...OPTIONS, keep: { topology, plan: plan! } }),
      );
      runs.push({ ms, timings: result.report.timingsMs, moved: result.report.moved!.length });
    }
    const stages = ['parse', 'classify', 'route', 'emit'].map((stage) =>
      formatMs(median(runs.map(({ timings }) => timings[stage]))),
    );
    rows.push([
      load === 'loose' ? 'Loose' : '92 %',
      `${runs[0].moved}`,
      ...stages,
      formatMs(median(runs.map(({ ms }) => ms))),
    ]);
  }
  return {
    header: ['Workload', 'Paths moved', 'Parse', 'Classify', 'Route', 'Emit', 'Text to rules'],
    rows,
  };
}
