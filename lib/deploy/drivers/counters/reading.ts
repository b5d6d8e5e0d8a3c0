import type { Reading } from '../../telemetry/counters';

/** Milliseconds on a clock that is never set, and that a restart leaves about where it was. */
export const steadyNow = (): number => performance.timeOrigin + performance.now();

/** Dates a reading by its arrival. */
export async function timed<T>(counts: Promise<T[]>): Promise<Reading<T>> {
  return { counts: await counts, at: steadyNow() };
}
