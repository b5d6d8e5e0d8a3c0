import { countInWindow } from './rate-windows';

/** A job may be what kills its workers, and must not go on to kill them all. */
const MOST_DEATHS = 3;
export const TOO_MANY_DEATHS = `a compile worker stopped during this job ${MOST_DEATHS} times`;
const REMEMBERED_SECONDS = 86_400;

/** Counts that a worker died during this job, and tells whether another may take it up. */
export async function survivesDeath(jobId: string): Promise<boolean> {
  return (await countInWindow(`deaths ${jobId}`, REMEMBERED_SECONDS)).count < MOST_DEATHS;
}
