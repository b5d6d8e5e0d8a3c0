import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { childrenOf } from '@/worker/testing/processes';
import { serve, type Served } from '@/worker/testing/serve';
import type { Refusal } from './limit';

const TICKS_PER_SECOND = 100;
const POLL_MS = 200;

/** The server said no, as it may to what is past a limit. Any other error is its failure. */
class Refused extends Error {}

/** Runs requests until one is refused. */
export async function refusalOf(requests: Promise<unknown>): Promise<Refusal> {
  try {
    await requests;
    return undefined;
  } catch (error) {
    if (error instanceof Refused) return error.message;
    throw error;
  }
}

/** `merlin serve`, used by its administrator. What it uses is known only on Linux. */
export class CappedServer {
  deadline = AbortSignal.abort();
  private readonly pids: number[];
  private ticks = 0;

  private constructor(
    private readonly served: Served,
    readonly dataDir: string,
  ) {
    const children = childrenOf(served.pid).map(({ pid }) => pid);
    this.pids = process.platform === 'linux' ? children : [];
  }

  static async start(dataDir: string, env: object): Promise<CappedServer> {
    return new CappedServer(await serve(dataDir, env), dataDir);
  }

  get url(): string {
    return this.served.url;
  }

  get administrator(): Served['administrator'] {
    return this.served.administrator;
  }

  begin(deadline: AbortSignal): void {
    this.deadline = deadline;
    this.ticks = this.countTicks();
    // This resets the peak of a process's resident memory.
    for (const pid of this.pids) writeFileSync(`/proc/${pid}/clear_refs`, '5');
  }

  usage(): { cpuSeconds: number; peakMb: number } {
    const peaks = this.read('status').map((text) => Number(/VmHWM:\s*(\d+)/.exec(text)![1]) / 1000);
    const cpuSeconds = (this.countTicks() - this.ticks) / TICKS_PER_SECOND;
    return { cpuSeconds, peakMb: Math.max(0, ...peaks) };
  }

  async call<T = { id: string }>(method: string, path: string, body?: object | string): Promise<T> {
    const response = await fetch(`${this.url}/api/v1/${path}`, {
      method,
      headers: { cookie: this.administrator.cookie },
      body: typeof body === 'string' ? body : JSON.stringify(body),
      signal: this.deadline,
    });
    const text = await response.text();
    if (response.ok) return text ? JSON.parse(text) : (undefined as T);
    throw response.status === 500 ? new Error(text) : new Refused(text);
  }

  async until<T>(path: string, test: (value: T) => unknown): Promise<T> {
    for (;;) {
      const value = await this.call<T>('GET', path);
      if (test(value)) return value;
      await sleep(POLL_MS);
    }
  }

  /** Gives its path. */
  async createNetwork(topology: object, policy?: string, name = 'trial'): Promise<string> {
    return `networks/${(await this.call('POST', 'networks', { name, topology, policy })).id}`;
  }

  /** Gives the id of a compilation that has a plan. */
  async compile(network: string, options = {}): Promise<string> {
    const { id } = await this.call('POST', `${network}/compilations`, options);
    const done = await this.until<{ state: string; report?: { status: string } }>(
      `${network}/compilations/${id}`,
      ({ state }) => state !== 'queued' && state !== 'running',
    );
    if (done.report?.status !== 'optimal') throw new Refused(JSON.stringify(done));
    return id;
  }

  /** Holds one of the server's processes still meanwhile, so that its work piles up. */
  async without(kind: string, work: () => Promise<void>): Promise<void> {
    const { pid } = childrenOf(this.served.pid).find(({ command }) =>
      command.includes(`process.js ${kind}`),
    )!;
    process.kill(pid, 'SIGSTOP');
    await work().finally(() => process.kill(pid, 'SIGCONT'));
  }

  async stop(): Promise<void> {
    await this.served.stop();
  }

  /** Throws for a process that has died, which fails the trial. */
  private read(file: string): string[] {
    return this.pids.map((pid) => readFileSync(`/proc/${pid}/${file}`, 'utf8'));
  }

  private countTicks(): number {
    const used = this.read('stat').flatMap((text) => text.split(') ')[1].split(' ').slice(11, 13));
    return used.reduce((sum, ticks) => sum + Number(ticks), 0);
  }
}
