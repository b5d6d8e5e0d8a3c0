// The entry point of a thread that makes previews, what-if reports, comparisons and traces, or reads a file.
import type { Preview } from '@/lib/api/planning';
import type { TopologyPreview } from '@/lib/api/types';
import { type CompileOptions, REPLAN_SECONDS } from '@/lib/compiler/options';
import { downLinksOf } from '@/lib/deploy/failures';
import { compilePolicy } from '@/lib/pipeline/compile-policy';
import { outcomeOf } from '@/lib/pipeline/outcome';
import { type PlannedVersion, previewUpdate } from '@/lib/pipeline/preview';
import type { CompileReport } from '@/lib/pipeline/report';
import { whatIf, type WhatIfOptions } from '@/lib/pipeline/what-if';
import { pack, type Packed, unpack } from '@/lib/store/documents';
import type { StudyAnswer } from '@/lib/store/study-jobs';
import type { PackedVersion } from '@/lib/store/versions';
import type { ImportOptions } from '@/lib/topology/import';
import type { Topology } from '@/lib/topology/model';
import { isSameShape } from '@/lib/topology/shape';

export { trace } from './trace-task';

export async function readTopology({
  contentBase64,
  ...options
}: { contentBase64: string } & ImportOptions): Promise<TopologyPreview> {
  // Loaded late, since no other job needs the formats.
  const { importTopology } = await import('@/lib/topology/import');
  return importTopology(Buffer.from(contentBase64, 'base64'), options);
}

interface WhatIfTask extends WhatIfOptions {
  kind: 'whatIf';
  topology: Topology;
  plan: Packed;
}

interface PreviewTask extends Pick<CompileOptions, 'objective' | 'gap'> {
  kind: 'preview';
  next: PackedVersion;
  policy: string;
  running?: PackedVersion & { deploymentId: string; isLive: boolean; downLinks: number[] };
}

interface ComparisonTask extends Pick<CompileOptions, 'objective' | 'gap' | 'timeLimitSeconds'> {
  kind: 'comparison';
  policy: string;
  topology: Topology;
}

export type StudyTask = WhatIfTask | PreviewTask | ComparisonTask;

export default async function study(task: StudyTask): Promise<StudyAnswer> {
  if (task.kind === 'preview') return { result: pack(await preview(task)) };
  if (task.kind === 'comparison') return tryObjective(task);
  return { result: pack(await whatIf(unpack(task.plan), task.topology, task)) };
}

function noPlan(headline: string, { diagnostics }: CompileReport): Error {
  const causes = diagnostics.filter(({ severity }) => severity === 'error');
  return new Error([headline, ...causes.map(({ message }) => message)].join('\n'));
}

async function tryObjective({
  policy,
  topology,
  ...options
}: ComparisonTask): Promise<StudyAnswer> {
  const { report, plan } = await compilePolicy(policy, topology, { ...options, check: false });
  if (!plan) throw noPlan('no plan was found under this objective', report);
  return { result: pack(outcomeOf(report, topology)), plan: pack(plan) };
}

function open({ topology, plan, configs }: PackedVersion): PlannedVersion {
  return { topology, plan: unpack(plan), configs: unpack(configs) };
}

/** Those of another topology's links that use a port of these. */
function sameLinks(from: Topology, links: number[], to: Topology): number[] {
  const chosen = new Set(links);
  const ports = from.links
    .filter((_, index) => chosen.has(index))
    .flatMap(({ a, aPort, b, bPort }) => [
      { node: a, port: aPort },
      { node: b, port: bPort },
    ]);
  return downLinksOf(to, ports);
}

async function preview(task: PreviewTask): Promise<Preview> {
  const { running } = task;
  const { topology } = task.next;
  const rebuilds = !!running && !running.isLive && !isSameShape(running.topology, topology);
  const downLinks =
    running && !rebuilds ? sameLinks(running.topology, running.downLinks, topology) : [];
  const next = downLinks.length > 0 ? await replan(task, downLinks) : open(task.next);
  const update = previewUpdate(running && open(running), next, rebuilds);
  return { deploymentId: running?.deploymentId ?? null, downLinks, rebuilds, ...update };
}

async function replan(
  { policy, objective, gap, next: { topology, plan: compiled } }: PreviewTask,
  down: number[],
): Promise<PlannedVersion> {
  const { report, plan, configs } = await compilePolicy(policy, topology, {
    objective,
    gap,
    down,
    keep: { topology, plan: unpack(compiled) },
    timeLimitSeconds: REPLAN_SECONDS,
    check: false,
  });
  if (plan && configs) return { topology, plan, configs };
  throw noPlan('no plan was found around the links that are down', report);
}
