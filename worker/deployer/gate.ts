import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { describeFinding, type Finding } from '@/lib/check/findings';
import type { DeviceConfigs } from '@/lib/devices/config';
import { unpack } from '@/lib/store/documents';
import { memoryLimitMb } from '../compile/runner';
import { CHECK_THREAD_ENTRY } from '../paths';
import type { CheckTask } from './check-thread';

const MOST_SHOWN = 3;
/** More than one, so that a large check does not hold up every other network. */
const MAX_THREADS = 2;
const IDLE_MS = 60_000;

let pool: Piscina<CheckTask, Finding[]> | undefined;

/**
 * The only way from stored configs to ones that may be applied. It checks those very bytes, in a
 * thread, as other networks are being sampled meanwhile. A refusal's message is for the user.
 */
export async function checkedConfigs(task: CheckTask): Promise<DeviceConfigs> {
  pool ??= new Piscina({
    filename: pathToFileURL(CHECK_THREAD_ENTRY).href,
    minThreads: 0,
    maxThreads: MAX_THREADS,
    idleTimeout: IDLE_MS,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: memoryLimitMb(), maxYoungGenerationSizeMb: 48 },
  });
  const findings = await pool.run(task).catch((error: Error) => {
    throw new Error(
      `the configs could not be checked, so they were not applied\n${error.message}`,
      {
        cause: error,
      },
    );
  });
  if (findings.length === 0) return unpack(task.configs);
  const shown = findings.slice(0, MOST_SHOWN).map(describeFinding);
  throw new Error(['the configs failed the check, so they were not applied', ...shown].join('\n'));
}
