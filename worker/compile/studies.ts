import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { log } from '@/lib/api/log';
import { getPackedOutput, getPackedPlan } from '@/lib/store/compilations';
import { findComposition } from '@/lib/store/compositions';
import { survivesDeath, TOO_MANY_DEATHS } from '@/lib/store/job-deaths';
import { getPolicy, getTopology } from '@/lib/store/revisions';
import type { Session } from '@/lib/store/session';
import * as jobs from '@/lib/store/study-jobs';
import { getPackedRunning } from '@/lib/store/versions';
import { STUDY_THREAD_ENTRY } from '../paths';
import { isOutOfMemory, memoryLimitMb } from './runner';
import type { StudyTask } from './study-thread';

/** Each kind has threads of its own, so that no preview waits for a long what-if report. */
const AT_ONCE = { preview: 2, whatIf: 1, comparison: 1 };
const IDLE_MS = 60_000;
/** A what-if report holds its own time limit, but for reading the plan and finishing a link. */
const GRACE_SECONDS = 60;

/** Answers the questions about compilations that wait in the database. */
export class Studies {
  private readonly running = new Map<
    string,
    { job: jobs.StudyJob; control: AbortController; ended: Promise<void> }
  >();
  private readonly pool = new Piscina<StudyTask, jobs.StudyAnswer>({
    filename: pathToFileURL(STUDY_THREAD_ENTRY).href,
    minThreads: 0,
    maxThreads: AT_ONCE.preview + AT_ONCE.whatIf + AT_ONCE.comparison,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: memoryLimitMb(), maxYoungGenerationSizeMb: 48 },
  }).on('error', (err) => log.warn({ err }, 'an idle thread broke'));

  constructor(
    private readonly session: Session,
    private readonly onEnd: () => void,
  ) {}

  /** Ends the jobs that are no longer wanted, and starts those that there is room for. */
  async step(): Promise<void> {
    const unfinished = await jobs.unfinishedStudies();
    const wanted = new Set(unfinished.map(({ id }) => id));
    for (const [id, { control }] of this.running) if (!wanted.has(id)) control.abort();
    for (const job of unfinished) {
      const alike = [...this.running.values()].filter((other) => other.job.kind === job.kind);
      if (this.running.has(job.id) || alike.length >= AT_ONCE[job.kind]) continue;
      if (!(await this.session.tryLock(job.id))) continue;
      const control = new AbortController();
      const ended = this.take(job, control.signal)
        .finally(() => this.session.unlock(job.id))
        .finally(() => this.running.delete(job.id))
        .then(this.onEnd, (err) => log.error({ err }, 'could not record a job'));
      this.running.set(job.id, { job, control, ended });
    }
  }

  /** Hands its jobs back, for the next worker. */
  async stop(): Promise<void> {
    const running = [...this.running.values()];
    for (const { control } of running) control.abort();
    await Promise.all(running.map(({ ended }) => ended));
    await this.pool.destroy();
  }

  private async take(job: jobs.StudyJob, signal: AbortSignal): Promise<void> {
    if (job.state === 'running') {
      return (await survivesDeath(job.id))
        ? jobs.returnStudy(job)
        : jobs.failStudy(job, TOO_MANY_DEATHS);
    }
    if (!(await jobs.claimStudy(job))) return;
    const overrun = AbortSignal.timeout(Math.ceil(job.timeLimitSeconds + GRACE_SECONDS) * 1000);
    try {
      const task = await taskOf(job);
      if (!task) return await jobs.dropStudy(job);
      const answer = await this.pool.run(task, { signal: AbortSignal.any([signal, overrun]) });
      await jobs.finishStudy(job, answer);
    } catch (error) {
      // Without its lock, the job may be another worker's by now.
      if (this.session.isLost) return;
      if (signal.aborted) return jobs.returnStudy(job);
      log.error({ err: error, compilationId: job.compilationId }, `a ${job.kind} job failed`);
      await jobs.failStudy(job, overrun.aborted ? 'it overran its time limit' : explain(error));
    }
  }
}

/** None for a preview against a deployment that is no longer live. */
async function taskOf(job: jobs.StudyJob): Promise<StudyTask | undefined> {
  const { networkId, compilationId, deploymentId, downLinks } = job;
  const { objective, gap, timeLimitSeconds } = job;
  if (job.kind === 'whatIf') {
    const { plan, topology } = await getPackedPlan(networkId, compilationId);
    return { kind: 'whatIf', plan, topology, objective, gap, timeLimitSeconds };
  }
  const [{ topology }, { text }, composition] = await Promise.all([
    getTopology(networkId, job.topologyRevision),
    getPolicy(networkId, job.policyRevision),
    findComposition(compilationId),
  ]);
  const policy = composition?.text ?? text;
  if (job.kind === 'comparison')
    return { kind: 'comparison', policy, topology, objective, gap, timeLimitSeconds };
  const [output, live] = await Promise.all([
    getPackedOutput(compilationId),
    deploymentId ? getPackedRunning(networkId) : null,
  ]);
  const task = { kind: 'preview', next: { topology, ...output }, policy, objective, gap } as const;
  if (!deploymentId) return task;
  if (live?.deployment.id !== deploymentId) return undefined;
  const { deployment, ...version } = live;
  const isLive = deployment.target === 'live';
  return { ...task, running: { ...version, deploymentId, isLive, downLinks } };
}

function explain(error: unknown): string {
  if (!isOutOfMemory(error)) return (error as Error).message;
  return `it needed more than ${memoryLimitMb()} MB of memory\nraise MERLIN_COMPILE_MEMORY_MB`;
}
