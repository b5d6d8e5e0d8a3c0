import { type ChildProcess, fork } from 'node:child_process';
import { log } from '@/lib/api/log';
import { PROCESS_ENTRY } from '../paths';
import type { Role } from '../run-process';
import { STOP_PATIENCE_MS } from '../service';

const FIRST_RESTART_MS = 250;
const SLOWEST_RESTART_MS = 10_000;

/** One process of the server. Once it has been ready, it is started again whenever it dies. */
export class Child {
  /** Rejects if the first start fails. */
  readonly ready: Promise<void>;
  private process!: ChildProcess;
  private exited!: Promise<void>;
  private stopping = false;
  private restart: NodeJS.Timeout | undefined;
  private restartMs = FIRST_RESTART_MS;

  constructor(
    private readonly kind: Role['kind'],
    private readonly args: string[],
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.start();
    this.ready = new Promise((resolve, reject) => {
      this.process.once('message', () => resolve());
      void this.exited.then(() => reject(new Error(`the ${kind} process did not start`)));
    });
  }

  async stop(): Promise<void> {
    this.stopping = true;
    clearTimeout(this.restart);
    this.process.kill('SIGTERM');
    const force = setTimeout(() => this.process.kill('SIGKILL'), STOP_PATIENCE_MS + 2000);
    await this.exited;
    clearTimeout(force);
  }

  private start(): void {
    // Its own process group: Ctrl-C reaches only the parent, which stops things in order.
    const detached = process.platform !== 'win32';
    this.process = fork(PROCESS_ENTRY, [this.kind, ...this.args], {
      env: this.env,
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      detached,
    });
    this.process.on('error', (err) => log.error({ err }, `the ${this.kind} process failed`));
    this.process.once('message', () => (this.restartMs = FIRST_RESTART_MS));
    this.exited = new Promise((resolve) => {
      this.process.once('close', (status, signal) => {
        resolve();
        if (this.stopping) return;
        log.warn({ status, signal }, `the ${this.kind} process ended`);
        this.restart = setTimeout(() => this.start(), this.restartMs);
        this.restartMs = Math.min(this.restartMs * 2, SLOWEST_RESTART_MS);
      });
    });
  }
}
