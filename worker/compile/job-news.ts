import { log } from '@/lib/api/log';
import type { CompileProgress } from '@/lib/compiler/options';
import { saveProgress, type CompileJob } from '@/lib/store/compile-jobs';
import { announce, database } from '@/lib/store/database';
import type { Events } from '../events';

/** Each piece of news makes pages fetch and draw, which would only delay the end of a short job. */
const QUIET_MS = 300;

/** Tells pages that a job is running, and how far it has come, once it has proved to take a while. */
export class JobNews {
  private latest?: CompileProgress;
  private isQuiet = true;
  /** Written in turn, so that a slow write never puts an earlier stage over a later one. */
  private written = Promise.resolve();
  private readonly timer = setTimeout(() => this.begin(), QUIET_MS);

  constructor(
    private readonly job: CompileJob,
    private readonly events: Events,
  ) {}

  readonly tell = (progress: CompileProgress): void => {
    this.latest = progress;
    if (this.isQuiet) return;
    const { id: compilationId, networkId } = this.job;
    this.events.to(networkId).emit('progress', { networkId, compilationId, ...progress });
    this.write(() => saveProgress(this.job, progress));
  };

  end(): void {
    clearTimeout(this.timer);
  }

  private begin(): void {
    this.isQuiet = false;
    if (this.latest) this.tell(this.latest);
    this.write(() => announce(database(), this.job.networkId));
  }

  private write(step: () => Promise<void>): void {
    this.written = this.written
      .then(step)
      .catch((err) => log.warn({ err }, 'could not save progress'));
  }
}
