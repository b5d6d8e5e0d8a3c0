import { Logger, run } from 'graphile-worker';
import { log } from '@/lib/api/log';
import { getPackedPlan } from '@/lib/store/compilations';
import * as jobs from '@/lib/store/compile-jobs';
import { createPool } from '@/lib/store/connection';
import { findTenancy } from '@/lib/store/delegation-trees';
import { pack } from '@/lib/store/documents';
import { registerProcess } from '@/lib/store/processes';
import { getPolicy, getTopology } from '@/lib/store/revisions';
import type { Session } from '@/lib/store/session';
import { type Events, openEvents } from '../events';
import { Loop } from '../loop';
import { reportWork } from '../measured';
import type { StartService } from '../service';
import { JobNews } from './job-news';
import { CompileCrash, type Control } from './runner';
import { Studies } from './studies';
import { Delegations } from './tenants';
import { compileWhatFits, partsOf } from './tenants/fallback';
import { WarmThreads } from './warm-threads';

/** More than one, so that a long solve does not hold up every other network. */
const CONCURRENT_JOBS = 2;
const RECOVERY_PERIOD_MS = 2000;
/**
 * Stopping a job ends its warm thread, and while someone types, each job replaces the one before.
 * So a job may run this long even if it is not wanted, and the next of its network waits for it.
 */
const GRACE_MS = 750;

interface Run {
  control: AbortController;
  /** Resolves when the job has ended, or has had its time. */
  grace: Promise<void>;
}

const queueLogger = new Logger(() => (level, message) => {
  if (level === 'error') log.error(message);
});

export const startWorker: StartService = async ({ databaseUrl, session }) => {
  const threads = new WarmThreads(CONCURRENT_JOBS);
  const { events, close: closeEvents } = openEvents(databaseUrl);
  const worker = new CompileWorker(session, events, threads);
  const studies = new Studies(session, () => upkeep.wake());
  const delegations = new Delegations(session, threads, () => upkeep.wake());
  const upkeep: Loop = new Loop(
    RECOVERY_PERIOD_MS,
    async (onBeat) => {
      await worker.endUnwantedJobs();
      await studies.step();
      await delegations.step();
      if (onBeat) await jobs.recoverJobs();
    },
    (err) => log.error({ err }, 'could not check on the compile jobs'),
  );
  await session.onNetworkChange(() => upkeep.wake());
  const pgPool = createPool(databaseUrl, { max: CONCURRENT_JOBS + 2 });
  const queue = await run({
    pgPool,
    concurrency: CONCURRENT_JOBS,
    noHandleSignals: true,
    logger: queueLogger,
    parsedCronItems: [],
    taskList: {
      [jobs.COMPILE_TASK]: (payload) =>
        worker.take((payload as { compilationId: string }).compilationId),
    },
  });
  await registerProcess(session, 'worker');

  return async () => {
    // The queue stops by itself when its database fails it.
    const drained = queue.stop().catch(() => {});
    worker.handBackJobs();
    await Promise.all([drained, upkeep.stop()]);
    await Promise.all([studies.stop(), delegations.stop()]);
    threads.stop();
    void pgPool.end();
    await closeEvents();
  };
};

class CompileWorker {
  private readonly running = new Map<jobs.CompileJob, Run>();
  private readonly taken = new Set<string>();
  private stopping = false;

  constructor(
    private readonly session: Session,
    private readonly events: Events,
    private readonly threads: WarmThreads,
  ) {}

  /** The lock shows that a running job still has a worker. One that is passed over is queued again. */
  async take(id: string): Promise<void> {
    if (this.taken.has(id)) return;
    this.taken.add(id);
    try {
      if (await this.session.tryLock(id)) {
        await this.claim(id).finally(() => this.session.unlock(id));
      }
    } finally {
      this.taken.delete(id);
    }
  }

  async endUnwantedJobs(): Promise<void> {
    for (const [job, { control, grace }] of this.running) {
      if (!(await jobs.isStillWanted(job))) void grace.then(() => control.abort());
    }
  }

  handBackJobs(): void {
    this.stopping = true;
    for (const { control } of this.running.values()) control.abort();
  }

  private async claim(id: string): Promise<void> {
    const job = await jobs.claimJob(id);
    if (job && (await this.awaitTurn(job))) await this.perform(job);
  }

  /** False if the job was itself replaced meanwhile. */
  private async awaitTurn(job: jobs.CompileJob): Promise<boolean> {
    const earlier = [...this.running].filter(([{ networkId }]) => networkId === job.networkId);
    if (earlier.length === 0) return true;
    await Promise.all(earlier.map(([, { grace }]) => grace));
    return jobs.isStillWanted(job);
  }

  private async perform(job: jobs.CompileJob): Promise<void> {
    const control = new AbortController();
    const news = new JobNews(job, this.events);
    let endGrace!: () => void;
    this.running.set(job, { control, grace: new Promise((resolve) => (endGrace = resolve)) });
    const timer = setTimeout(endGrace, GRACE_MS);
    if (this.stopping) control.abort();
    const started = performance.now();
    let outcome = 'failed';
    try {
      const result = await this.compile(job, { signal: control.signal, onProgress: news.tell });
      await jobs.finishJob(job, result);
      outcome = result.status;
    } catch (error) {
      if (control.signal.aborted) {
        outcome = 'cancelled';
        // Without its lock, the job may be another worker's by now.
        if (this.stopping && !this.session.isLost) await jobs.returnJob(job);
      } else {
        const crashed = error instanceof CompileCrash;
        log.error({ err: error, compilationId: job.id }, 'a compilation failed');
        await jobs.failJob(job, crashed ? error.message : 'the job failed; the log has the cause');
      }
    } finally {
      this.running.delete(job);
      news.end();
      clearTimeout(timer);
      endGrace();
      const seconds = (performance.now() - started) / 1000;
      const ids = { networkId: job.networkId, compilationId: job.id };
      reportWork(this.events, { work: 'compilation', outcome, seconds }, ids);
    }
  }

  private async compile(job: jobs.CompileJob, control: Control) {
    const { networkId, objective, timeLimitSeconds, gap, keptFrom } = job;
    const [{ topology }, { text: policy }, keep, tenancy] = await Promise.all([
      getTopology(networkId, job.topologyRevision),
      getPolicy(networkId, job.policyRevision),
      keptFrom ? getPackedPlan(networkId, keptFrom) : undefined,
      findTenancy(networkId),
    ]);
    const task = {
      policy,
      topology,
      objective,
      timeLimitSeconds,
      gap,
      keep,
      output: 'pack',
    } as const;
    const { report, packed } = await compileWhatFits(
      partsOf(tenancy?.delegations ?? []),
      (setAside) =>
        this.threads.compile(
          networkId,
          { ...task, tenants: tenancy && { ...tenancy, setAside } },
          control,
        ),
    );
    return { status: report.status, report: pack(report), output: packed };
  }
}
