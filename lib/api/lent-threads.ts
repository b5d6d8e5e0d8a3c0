// What Next.js bundles cannot start our threads, so the web process lends it some.
import { ApiFailure } from './failure';

export type ThreadJob = 'trace' | 'readTopology';

/** Plain data, since each bundle has an ApiFailure of its own. */
export type ThreadAnswer = { value: unknown } | Pick<ApiFailure, 'code' | 'message'>;
type Runner = (task: unknown) => Promise<ThreadAnswer>;

const shared = globalThis as { merlinThreads?: Record<ThreadJob, Runner> };

export function lendThreads(runners: Record<ThreadJob, Runner>): void {
  shared.merlinThreads = runners;
}

export async function runInThread<Result>(job: ThreadJob, task: object): Promise<Result> {
  const answer = await shared.merlinThreads![job](task);
  if ('value' in answer) return answer.value as Result;
  throw new ApiFailure(answer.code, answer.message);
}
