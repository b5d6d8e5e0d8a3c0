import { log } from '@/lib/api/log';
import type { Events, Measured } from './events';

/** Logs a piece of work that has ended, and tells the web processes, which count it. */
export function reportWork(events: Events, measured: Measured, ids: Record<string, string>): void {
  const { work, outcome, seconds } = measured;
  log.info({ ...ids, outcome, ms: Math.round(seconds * 1000) }, `a ${work} ended`);
  events.serverSideEmit('measured', measured);
}
