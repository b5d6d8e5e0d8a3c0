import { checkConfigs } from '@/lib/check';
import { compile, type Compiled } from '@/lib/compiler/compile';
import { nodesOf } from '@/lib/compiler/earlier-routes';
import type { CompilerMemory } from '@/lib/compiler/memory';
import type { CompileOptions, CompileProgress } from '@/lib/compiler/options';
import { countClasses, type Plan } from '@/lib/compiler/plan';
import type { DeviceConfigs } from '@/lib/devices/config';
import { emit } from '@/lib/devices/emit';
import { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';
import { isCheckedByDefault, reportFindings } from './check-report';
import { reportFailure } from './failure-report';
import {
  refusal,
  type CompileReport,
  type GuaranteedReport,
  type MovedReport,
  type StatementReport,
} from './report';
import { reportRoute } from './route-report';

export interface Compilation {
  report: CompileReport;
  plan?: Plan;
  configs?: DeviceConfigs;
}

/** Which timing each stage counts toward. */
const TIMINGS: Record<CompileProgress['stage'], string> = {
  parse: 'parse',
  classify: 'classify',
  trees: 'route',
  provision: 'route',
  emit: 'emit',
  check: 'check',
};

class Stopwatch {
  private readonly totals: Record<string, number> = Object.fromEntries(
    Object.values(TIMINGS).map((name) => [name, 0]),
  );
  private current = 'parse';
  private since = performance.now();

  switchTo(timing: string): void {
    const now = performance.now();
    this.totals[this.current] += now - this.since;
    [this.current, this.since] = [timing, now];
  }

  read(): Record<string, number> {
    this.switchTo(this.current);
    return Object.fromEntries(
      Object.entries(this.totals).map(([name, ms]) => [name, Math.round(ms * 10) / 10]),
    );
  }
}

function reportStatements({ statements, rates }: Compiled, reporter: Reporter): StatementReport[] {
  return statements.map(({ name, syntax, blocks, drops }, index) => ({
    name,
    line: reporter.position(syntax.from).line,
    endLine: reporter.position(syntax.to).line,
    classes: countClasses(blocks),
    minBps: rates[index].minBps,
    maxBps: Number.isFinite(rates[index].maxBps) ? rates[index].maxBps : undefined,
    drops,
  }));
}

function reportReserved({ statements }: Plan, topology: Topology): CompileReport['reserved'] {
  const reserved = topology.links.map(() => ({ abBps: 0, baBps: 0 }));
  for (const { minBps, steps } of statements.flatMap(({ paths }) => paths)) {
    for (const step of steps)
      if (step >= 0) reserved[step >> 1][step & 1 ? 'baBps' : 'abBps'] += minBps;
  }
  return reserved;
}

function reportMoved({ plan, earlier }: Compiled, routes: GuaranteedReport[]): MovedReport[] {
  const paths = plan.statements.flatMap((statement) => statement.paths);
  return routes.flatMap(({ statement, src, dst, path }, index) => {
    const before = earlier[index];
    const stays = !before || before.kept?.route === paths[index].steps;
    return stays ? [] : [{ statement, src, dst, from: nodesOf(before), to: path }];
  });
}

const total = <T>(items: T[], count: (item: T) => number): number =>
  items.reduce((sum, item) => sum + count(item), 0);

/** From a policy's text to device configs. Bad input gives a report with no plan, never an exception. */
export async function compilePolicy(
  text: string,
  topology: Topology,
  options: CompileOptions,
  memory?: CompilerMemory,
): Promise<Compilation> {
  const reporter = new Reporter(text);
  const stopwatch = new Stopwatch();
  const onProgress = (progress: CompileProgress): void => {
    stopwatch.switchTo(TIMINGS[progress.stage]);
    options.onProgress?.(progress);
  };
  const refuse = (status: CompileReport['status']): Compilation => ({
    report: refusal(status, options.objective, reporter.diagnostics, stopwatch.read()),
  });

  const compiled = await compile(reporter, topology, { ...options, onProgress }, memory);
  if (!('plan' in compiled)) {
    return {
      report: { ...refuse(compiled.status).report, bottleneck: compiled.overload?.bottleneck },
    };
  }
  const { plan, routers, status, value, bound } = compiled;
  onProgress({ stage: 'emit' });
  const whole = { from: 0, to: 0 };
  const configs = reporter.withinLimits(whole, () =>
    emit(plan, routers, (severity, message, statement) => {
      const { statements } = compiled;
      reporter[severity](statement === undefined ? whole : statements[statement].span, message);
    }),
  );
  if (!configs || reporter.failed) return refuse('invalid');

  const statements = reportStatements(compiled, reporter);
  const routes = plan.statements.flatMap(({ name, paths }) =>
    paths.map((path) =>
      Object.assign({ statement: name }, reportRoute(plan, routers.network, path)),
    ),
  );
  const guaranteed = routes.filter(({ minBps }) => minBps > 0);
  const report: CompileReport = {
    status,
    objective: { name: options.objective, value, bound },
    counts: {
      classes: total(statements, ({ classes }) => classes),
      guaranteed: guaranteed.length,
      rules: total(configs.bridges, ({ rules }) => rules.length),
      queues: total(configs.bridges, ({ ports }) => total(ports, ({ queues }) => queues.length)),
    },
    statements,
    guaranteed,
    reserved: reportReserved(plan, topology),
    unenforced: configs.unenforced,
    check: { status: 'skipped', findings: [] },
    moved: options.keep && reportMoved(compiled, routes),
    failure: compiled.losses && reportFailure(compiled, compiled.losses),
    diagnostics: reporter.diagnostics,
    timingsMs: stopwatch.read(),
  };
  if (!(options.check ?? isCheckedByDefault(report.counts))) return { report, plan, configs };

  onProgress({ stage: 'check' });
  const check = reportFindings(
    checkConfigs(topology, plan, configs),
    options.check === true,
    compiled.statements,
    reporter,
  );
  if (check.status === 'failed') return { report: { ...refuse('invalid').report, check } };
  const { diagnostics } = reporter;
  return { report: { ...report, check, diagnostics, timingsMs: stopwatch.read() }, plan, configs };
}
