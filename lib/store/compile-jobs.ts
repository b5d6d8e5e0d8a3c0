import type { CompileProgress, Objective } from '@/lib/compiler/options';
import { database, recordIfCurrent, type Transaction } from './database';
import { pack, type Packed, storableMessage } from './documents';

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
 * is told yet, as most jobs end before the news would be of use.
 */
export async function claimJob(id: string): Promise<CompileJob | undefined> {
  const [row] = await database().compilation.updateManyAndReturn({
    where: { id, state: 'queued' },
    data: { state: 'running' },
  });
  return row && { ...row, objective: row.objective as Objective };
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

/**
 * Settles what dead workers left. A job that was running fails, since it may be what killed its
 * worker. One that was only taken from the queue is put back.
 */
export async function recoverJobs(): Promise<void> {
  const orphans = await database().$queryRaw<{ id: string; networkId: string; state: string }[]>`
    WITH unfinished AS MATERIALIZED (
      SELECT id, "networkId", state::text FROM "Compilation"
      WHERE state = 'running' OR (state = 'queued' AND "createdAt" < now() - interval '5 seconds'))
    SELECT * FROM unfinished WHERE pg_try_advisory_xact_lock_shared(hashtextextended(id::text, 0))`;
  for (const orphan of orphans) {
    if (orphan.state === 'queued') await enqueue(database(), orphan.id);
    else await failJob(orphan, 'The compile worker stopped during this job. Compile again.');
  }
}
