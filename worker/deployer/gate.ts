import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { describeFinding } from '@/lib/check/findings';
import type { Update } from '@/lib/update/stages';
import { memoryLimitMb } from '../compile/runner';
import { CHECK_THREAD_ENTRY } from '../paths';
import type { Checked, Passed, StageTask } from './check-thread';

const MOST_SHOWN = 3;
/** More than one, so that a large check does not hold up every other network. */
const MAX_THREADS = 2;
const IDLE_MS = 60_000;

/** Works in threads, as other networks are being sampled meanwhile. One of them is always loaded. */
export class Gate {
  private readonly pool = new Piscina({
    filename: pathToFileURL(CHECK_THREAD_ENTRY).href,
    minThreads: 1,
    maxThreads: MAX_THREADS,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: memoryLimitMb(), maxYoungGenerationSizeMb: 48 },
  });

  /** The only way from compiled configs to ones that may be applied. A refusal is for the user. */
  async check(task: StageTask, signal: AbortSignal): Promise<Passed> {
    const checked: Checked = await this.pool.run(task, { name: 'check', signal }).catch((cause) => {
      const message = 'the configs could not be checked, so they were not applied';
      throw new Error(`${message}\n${cause.message}`, { cause });
    });
    if ('update' in checked) return checked;
    const shown = checked.findings.slice(0, MOST_SHOWN).map(describeFinding);
    throw new Error(
      ['the configs failed the check, so they were not applied', ...shown].join('\n'),
    );
  }

  /** The update again, for a rollout that was cut short. */
  restage(task: StageTask): Promise<Update> {
    return this.pool.run(task);
  }

  stop(): Promise<void> {
    return this.pool.destroy();
  }
}
