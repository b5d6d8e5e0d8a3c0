import type { CompileProgress, Objective } from '@/lib/compiler/options';
import { database, recordIfCurrent, type Transaction } from './database';
import { pack, type Packed, storableMessage } from './documents';
import { survivesDeath, TOO_MANY_DEATHS } from './job-deaths';

export const COMPILE_TASK = 'compile';

export interface CompileJob {
  id: string;
  networkId: string;
  topologyRevision: number;
  policyRevision: number;
  objective: Objective;
  timeLimitSeconds: number;
  gap: number;
  /** The compilation whose paths to keep. */
  keptFrom: string | null;
}

export interface PackedResult {
  report: Packed;
  output?: { plan: Packed; configs: Packed; composition?: Packed };
}

/** A job only says where to look. The compilation's state decides, so a repeat does no harm. */
export async function enqueue(tx: Transaction, compilationId: string): Promise<void> {
  await tx.$executeRaw`SELECT FROM graphile_worker.add_job(
    ${COMPILE_TASK}, json_build_object('compilationId', ${compilationId}::text),
    job_key => ${compilationId}, job_key_mode => 'preserve_run_at')`;
}

/**
 * The caller holds the advisory lock on `id` from before this call until the job has ended. No one
 * is told yet, as most jobs end before the news would be of use. One that is running already has
 * lost its worker.
 */
export async function claimJob(id: string): Promise<CompileJob | undefined> {
  const [queued] = await database().compilation.updateManyAndReturn({
    where: { id, state: 'queued' },
    data: { state: 'running' },
  });
  const row = queued ?? (await database().compilation.findFirst({ where: running(id) }));
  if (!row) return undefined;
  if (queued || (await survivesDeath(id))) return { ...row, objective: row.objective as Objective };
  await failJob(row, `${TOO_MANY_DEATHS}\nits machine may lack the memory for it`);
  return undefined;
}

const running = (id: string) => ({ id, state: 'running' as const });

export async function isStillWanted(job: CompileJob): Promise<boolean> {
  return (await database().compilation.count({ where: running(job.id) })) > 0;
}

export async function saveProgress(job: CompileJob, progress: CompileProgress): Promise<void> {
  const data = { progress: pack(progress) };
  await database().compilation.updateMany({ where: running(job.id), data });
}

export async function finishJob(job: CompileJob, { report, output }: PackedResult): Promise<void> {
  await recordIfCurrent(job.networkId, async (tx) => {
    const updated = await tx.compilation.updateMany({
      where: running(job.id),
      data: { state: 'done', report },
    });
    if (updated.count > 0 && output) {
      await tx.compilationOutput.createMany({ data: { compilationId: job.id, ...output } });
    }
    return updated;
  });
}

export async function failJob(
  job: Pick<CompileJob, 'id' | 'networkId'>,
  message: string,
): Promise<void> {
  const data = { state: 'failed' as const, error: storableMessage(message) };
  await recordIfCurrent(job.networkId, (tx) =>
    tx.compilation.updateMany({ where: running(job.id), data }),
  );
}

/** Hands a job back at shutdown, for the next worker. */
export async function returnJob(job: CompileJob): Promise<void> {
  await recordIfCurrent(job.networkId, async (tx) => {
    await enqueue(tx, job.id);
    return tx.compilation.updateMany({
      where: running(job.id),
      data: { state: 'queued', progress: null },
    });
  });
}

/** Queues again what dead workers had taken. */
export async function recoverJobs(): Promise<void> {
  const orphans = await database().$queryRaw<{ id: string }[]>`
    WITH unfinished AS MATERIALIZED (
      SELECT id FROM "Compilation"
      WHERE state = 'running' OR (state = 'queued' AND "createdAt" < now() - interval '5 seconds'))
    SELECT id FROM unfinished WHERE pg_try_advisory_xact_lock_shared(hashtextextended(id::text, 0))`;
  for (const { id } of orphans) await enqueue(database(), id);
}
