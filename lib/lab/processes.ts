import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** A pid alone may be reused; with the boot and the moment it started, it names one process. */
export interface ProcessId {
  pid: number;
  started: string;
}

const END_TIME_LIMIT_MS = 15_000;

/** Nothing for a process that has ended, even if its parent has yet to notice. */
export function identify(pid: number): ProcessId | undefined {
  let stat: string;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  } catch {
    return undefined;
  }
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  if (fields[0] === 'Z') return undefined;
  const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  return { pid, started: `${boot}+${fields[19]}` };
}

export function isRunning(id: ProcessId | undefined): boolean {
  return id !== undefined && identify(id.pid)?.started === id.started;
}

/** A negative pid names a process group. One that has just ended is no error. */
export function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

/**
 * Ends what an `nsenter`, leading its own process group, has started. It passes no signal on, and
 * should live to collect its child: a PID namespace cannot end while it holds a zombie.
 */
export function killEntered(nsenterPid: number): void {
  const list = `/proc/${nsenterPid}/task/${nsenterPid}/children`;
  const child = existsSync(list) ? parseInt(readFileSync(list, 'utf8')) : undefined;
  kill(child || -nsenterPid);
}

export async function waitForEnd(id: ProcessId): Promise<void> {
  const deadline = Date.now() + END_TIME_LIMIT_MS;
  while (isRunning(id)) {
    if (Date.now() > deadline) throw new Error(`The lab's process ${id.pid} does not end.`);
    await sleep(10);
  }
}
