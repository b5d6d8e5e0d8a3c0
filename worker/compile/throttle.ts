import type { CompileProgress } from '@/lib/compiler/options';

const INTERVAL_MS = 200;

/**
 * Passes on a new stage and the first plan at once. Of the improvements that follow, the latest
 * goes out at the end of each interval.
 */
export class ProgressThrottle {
  private sent?: CompileProgress;
  private waiting?: CompileProgress;
  private timer?: NodeJS.Timeout;

  constructor(private readonly deliver: (progress: CompileProgress) => void) {}

  push(progress: CompileProgress): void {
    const isFirstPlan = progress.value !== undefined && this.sent?.value === undefined;
    if (!this.timer || isFirstPlan || progress.stage !== this.sent?.stage) this.send(progress);
    else this.waiting = progress;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = this.waiting = undefined;
  }

  private send(progress: CompileProgress): void {
    this.stop();
    this.timer = setTimeout(
      () => (this.waiting ? this.send(this.waiting) : this.stop()),
      INTERVAL_MS,
    );
    this.deliver((this.sent = progress));
  }
}
