import type { Piscina } from 'piscina';
import { compileInThread, isOutOfMemory, memoryLimitMb, type Control } from './runner';
import type { CompileTask, ThreadResult } from './thread';

const IDLE_MS = 10 * 60_000;
/** Of a thread's memory limit. The solver's memory never shrinks, so only ending the thread frees it. */
const MOST_HELD_SHARE = 0.25;

/**
 * Keeps the threads of the networks that compiled last, with their code optimized and their last
 * policy in memory. A thread that was cancelled, crashed or overran is never offered back.
 */
export class WarmThreads {
  /** By network, the longest idle first. */
  private readonly idle = new Map<string, { thread: Piscina; timer: NodeJS.Timeout }>();

  constructor(
    private readonly mostIdle: number,
    private readonly idleMs = IDLE_MS,
  ) {}

  async compile(networkId: string, task: CompileTask, control: Control): Promise<ThreadResult> {
    const thread = this.take(networkId) ?? this.takeSpare();
    const keepThread: Control['keepThread'] = (used, { heldBytes }) =>
      heldBytes! < MOST_HELD_SHARE * memoryLimitMb() * 2 ** 20 && this.keep(networkId, used);
    try {
      return await compileInThread({ ...task, warm: true }, { ...control, thread, keepThread });
    } catch (error) {
      if (!isOutOfMemory((error as Error).cause)) throw error;
      // What the thread remembers must not cost a job the room that it needs.
      return compileInThread(task, control);
    }
  }

  stop(): void {
    for (const networkId of this.idle.keys()) this.end(networkId);
  }

  private keep(networkId: string, thread: Piscina): true {
    this.end(networkId);
    void this.takeSpare()?.destroy();
    const end = (): void => this.end(networkId);
    this.idle.set(networkId, { thread, timer: setTimeout(end, this.idleMs).unref() });
    thread.on('error', end);
    return true;
  }

  private take(networkId: string): Piscina | undefined {
    const waiting = this.idle.get(networkId);
    this.idle.delete(networkId);
    clearTimeout(waiting?.timer);
    return waiting?.thread.removeAllListeners('error');
  }

  /** When no more may wait, the thread that has waited longest. */
  private takeSpare(): Piscina | undefined {
    const [oldest] = this.idle.keys();
    return this.idle.size < this.mostIdle ? undefined : this.take(oldest);
  }

  private end(networkId: string): void {
    void this.take(networkId)?.destroy();
  }
}
