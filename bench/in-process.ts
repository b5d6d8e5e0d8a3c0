import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '@/lib/common/words';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { WarmCompiler } from '@/lib/pipeline/warm-compiler';
import { importTopology } from '@/lib/topology/import';
import type { Topology } from '@/lib/topology/model';
import { formatMs, median, medianOf, timed, type Table } from './measure';
import { fatTreeWorkload, PAPER_ROWS, policyOf, type Guarantee, type Load } from './workloads';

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

const EDITS = 15;
const STAGES = ['parse', 'classify', 'route', 'plan', 'emit'];

/** Texts that each have one guarantee more than the one before. The last has them all. */
function growingTexts(guarantees: Guarantee[], place: 'last' | 'first'): string[] {
  const named = guarantees.map((guarantee, index) => ({ ...guarantee, name: `g${index}` }));
  return Array.from({ length: EDITS + 1 }, (_, edit) => {
    const missing = EDITS - edit;
    return policyOf(
      place === 'last' ? named.slice(0, named.length - missing) : named.slice(missing),
    );
  });
}

/** Compiles each text, keeping the plan of the one before. The first is not timed. */
async function timeEdits(
  [first, ...edited]: string[],
  topology: Topology,
  compile: WarmCompiler['compile'],
): Promise<{ ms: number; stagesMs: number[]; moved: number }> {
  let { plan } = await compile(first, topology, OPTIONS);
  const runs: Record<string, number>[] = [];
  let moved = 0;
  for (const text of edited) {
    const keep = { topology, plan: plan! };
    const { ms, result } = await timed(() => compile(text, topology, { ...OPTIONS, keep }));
    const { timingsMs } = result.report;
    runs.push({ ...timingsMs, plan: timingsMs.parse + timingsMs.classify + timingsMs.route, ms });
    moved += result.report.moved!.length;
    plan = result.plan;
  }
  const typical = (timing: string): number => median(runs.map((run) => run[timing]));
  return { ms: typical('ms'), stagesMs: STAGES.map(typical), moved };
}

export async function benchOneMore(): Promise<Table> {
  const [k, hosts] = PAPER_ROWS.at(-1)!;
  const rows: string[][] = [];
  for (const load of ['loose', 0.92] as Load[]) {
    const { topology, guarantees } = fatTreeWorkload(k, hosts, load, false);
    for (const place of ['last', 'first'] as const) {
      const texts = growingTexts(guarantees, place);
      const compiler = new WarmCompiler();
      const warm = await timeEdits(texts, topology, compiler.compile.bind(compiler));
      const fresh = await timeEdits(texts, topology, compilePolicy);
      rows.push([
        load === 'loose' ? 'Loose' : '92 %',
        place,
        `${warm.moved}`,
        ...[...warm.stagesMs, warm.ms, fresh.ms].map(formatMs),
      ]);
    }
  }
  const times = [
    'Parse',
    'Classify',
    'Route',
    'Text to plan',
    'Emit',
    'Text to rules',
    'With no memory',
  ];
  return { header: ['Workload', 'Added', 'Paths moved', ...times], rows };
}
