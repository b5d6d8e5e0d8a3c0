/** Runs a step again and again, never two at once: on a steady beat, and at once when woken. */
export class Loop {
  private readonly finished: Promise<void>;
  private stopped = false;
  private woken = false;
  private interrupt = () => {};

  constructor(
    private readonly periodMs: number,
    private readonly step: (onBeat: boolean) => Promise<void>,
    private readonly onError: (error: unknown) => void,
  ) {
    this.finished = Promise.resolve().then(() => this.run());
  }

  wake(): void {
    this.woken = true;
    this.interrupt();
  }

  /** Resolves when the step in hand has ended. */
  stop(): Promise<void> {
    this.stopped = true;
    this.interrupt();
    return this.finished;
  }

  private async run(): Promise<void> {
    let beatAt = 0;
    while (!this.stopped) {
      const onBeat = performance.now() >= beatAt;
      if (onBeat) beatAt = performance.now() + this.periodMs;
      this.woken = false;
      await this.step(onBeat).catch(this.onError);
      // A timer may fire early, and a second step would then follow on the beat.
      while (!this.woken && !this.stopped) {
        await this.pause(Math.ceil(beatAt - performance.now()));
        if (performance.now() >= beatAt) break;
      }
    }
  }

  private pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(ms, 0));
      this.interrupt = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
