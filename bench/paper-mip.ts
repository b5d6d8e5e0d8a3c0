// Runs the paper's MIP alone, with no plan to start from, and prints a BaselineRun.
import { readFileSync, writeSync } from 'node:fs';
import { analyze, type Analysis } from '@/lib/compiler/analyze';
import { problemOf } from '@/lib/compiler/assemble';
import { ratesUnder } from '@/lib/compiler/compile';
import type { Objective } from '@/lib/compiler/options';
import { edgeFormulation } from '@/lib/compiler/provision/edge-model';
import { loadsOf, objectiveValue } from '@/lib/compiler/provision/problem';
import { select } from '@/lib/compiler/provision/selection';
import { loadSolver } from '@/lib/compiler/provision/solver';
import { Reporter } from '@/lib/policy/reporter';
import type { BaselineRun } from './whole-run';

const [topologyFile, policyFile, objective, seconds, target] = process.argv.slice(2);
const analysis = analyze(
  new Reporter(readFileSync(policyFile, 'utf8')),
  JSON.parse(readFileSync(topologyFile, 'utf8')),
) as Analysis;
const problem = problemOf(
  ratesUnder(analysis, analysis.allocation),
  analysis.routers!,
  objective as Objective,
);
await loadSolver();

const start = performance.now();
const options = {
  deadline: start + Number(seconds) * 1000,
  gap: 1e-4,
  enough: Number(target) * (1 + 1e-9),
};
const outcome = await select(problem, edgeFormulation(problem), options).then(
  ({ routes }): BaselineRun['outcome'] =>
    routes ? objectiveValue(problem, loadsOf(problem, routes)) : 'no plan',
  (error: Error): BaselineRun['outcome'] => {
    if (error.message.includes('Aborted(')) return 'out of memory';
    throw error;
  },
);
writeSync(1, JSON.stringify({ ms: performance.now() - start, outcome }));
process.exit(0);
