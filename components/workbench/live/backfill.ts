import type { History, Sample } from '@/lib/api/telemetry';
import { HISTORY_MS } from './samples';

const RETRY_MS = 5000;

/** Fetches the samples that a socket did not hear, and tries until it has them. */
export class Backfill {
  /** No sample up to `at` is missing. `noted` is by the browser's clock, which may be far off. */
  private whole: { at: number; noted: number } | undefined;
  private isOwed = true;
  private attempt = 0;
  private retry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly fetchSince: (since?: number) => Promise<History>,
    private readonly onSamples: (samples: Sample[]) => void,
    private readonly onOutcome: (failed: boolean) => void,
  ) {}

  /** A sample that comes after a gap says nothing of the gap. */
  heard(at: number): void {
    if (!this.isOwed) this.whole = { at, noted: Date.now() };
  }

  /** The socket has stopped hearing. */
  interrupt(): void {
    this.isOwed = true;
    this.attempt++;
    clearTimeout(this.retry);
  }

  /** Call it once the socket hears again. */
  async fill(): Promise<void> {
    this.interrupt();
    const { attempt, whole } = this;
    try {
      const samples = await this.fetchAll(
        whole && Date.now() - whole.noted < HISTORY_MS ? whole.at : undefined,
      );
      if (attempt !== this.attempt) return;
      this.isOwed = false;
      if (samples.length > 0) this.heard(samples.at(-1)!.at);
      this.onSamples(samples);
      this.onOutcome(false);
    } catch {
      if (attempt !== this.attempt) return;
      this.onOutcome(true);
      this.retry = setTimeout(() => this.fill(), RETRY_MS);
    }
  }

  /** A large network answers in coarse steps, and leaves out the step that has not ended. */
  private async fetchAll(since: number | undefined): Promise<Sample[]> {
    const { stepSeconds, samples } = await this.fetchSince(since);
    if (stepSeconds === 1 || samples.length === 0) return samples;
    return [...samples, ...(await this.fetchSince(samples.at(-1)!.at)).samples];
  }
}
