// `npm run test:limits [-- WORD…]`: tries each limit, or those with a word in their group or title.
import { labNeeds } from '@/lib/lab/needs';
import { build } from '@/worker/testing/processes';
import { formatTable } from '../measure';
import { LIMITS } from '.';
import { HEAP_MB, Product } from './product';
import { runTrial, type Trial, trialsOf } from './trial';

const SIDES = { under: 'under', past: 'just over', over: 'far over' };

const words = process.argv.slice(2);
const isAsked = (group: string, { title }: Trial): boolean =>
  words.length === 0 || words.some((word) => word === group || title.includes(word));

build('node', 'pages');
const needs = await labNeeds();
const rows: string[][] = [];
let faults = 0;

async function rowOf(trial: Trial, product: Product): Promise<string[]> {
  const input = [trial.title, SIDES[trial.side]];
  if (trial.limit.needsLab && needs.length > 0)
    return [...input, `skipped: needs ${needs.join(', ')}`, '', '', ''];
  const { fault, seconds, cpuSeconds, peakMb } = await runTrial(trial, product);
  if (fault) faults++;
  const outcome = fault ? `FAILED: ${fault}` : trial.side === 'under' ? 'works' : 'refused';
  return [...input, outcome, seconds.toFixed(1), cpuSeconds.toFixed(1), peakMb.toFixed(0)];
}

for (const [group, limits] of Object.entries(LIMITS)) {
  const product = new Product();
  for (const trial of limits.flatMap(trialsOf).filter((one) => isAsked(group, one))) {
    rows.push(await rowOf(trial, product));
    console.error(rows.at(-1)!.join(' | '));
  }
  await product.close();
}
if (rows.length === 0) throw new Error(`No limit has ${words.join(' or ')} in its title.`);

const header = ['Limit', 'Input', 'Outcome', 'Seconds', 'CPU seconds', 'Peak MB'];
console.log(`${formatTable({ header, rows })}\n`);
console.log(`${rows.length} trials with a heap of ${HEAP_MB} MB, of which ${faults} failed.`);
process.exitCode = faults > 0 ? 1 : 0;
