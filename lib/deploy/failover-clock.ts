import { without } from './failures';

const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 60_000;
/** A link that has been up this long has its earlier failures forgotten. */
const SETTLED_MS = 300_000;

const waitAfter = (times: number): number =>
  Math.min(FIRST_WAIT_MS * 2 ** Math.max(0, times - 1), LONGEST_WAIT_MS);

/**
 * When to plan again. A failure is handled at once. A link that is back must first stay up for a
 * time that doubles with each of its failures, so one that flaps is simply left out of the plan.
 */
export class FailoverClock {
  private down: number[] = [];
  private readonly links = new Map<number, { failures: number; upSince: number }>();
  private failedTries = 0;
  private retryAt = 0;

  constructor(private readonly startedAt: number) {}

  observe(down: number[], now: number): void {
    const [failed, back] = [without(down, this.down), without(this.down, down)];
    for (const index of failed) {
      const link = this.links.get(index);
      const failures = link && now - link.upSince < SETTLED_MS ? link.failures + 1 : 1;
      this.links.set(index, { failures, upSince: now });
    }
    for (const index of back) this.links.get(index)!.upSince = now;
    this.down = down;
  }

  /** `planned` are the links that the running plan takes to be down. */
  due(planned: number[], now: number): 'failure' | 'recovery' | undefined {
    if (now < this.retryAt) return undefined;
    if (without(this.down, planned).length > 0) return 'failure';
    const isTrusted = (index: number): boolean => {
      const { failures = 0, upSince = this.startedAt } = this.links.get(index) ?? {};
      return now - upSince >= waitAfter(failures);
    };
    return without(planned, this.down).some(isTrusted) ? 'recovery' : undefined;
  }

  /** After a try that failed, the next waits. */
  tried(succeeded: boolean, now: number): void {
    this.failedTries = succeeded ? 0 : this.failedTries + 1;
    this.retryAt = succeeded ? 0 : now + waitAfter(this.failedTries);
  }

  /** Something has changed among the devices, so a try that failed may now succeed. */
  hurry(now: number): void {
    this.retryAt = Math.min(this.retryAt, now + FIRST_WAIT_MS);
  }
}
