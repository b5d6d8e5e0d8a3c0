import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { io, type Socket } from 'socket.io-client';
import type { Compilation } from '@/lib/api/types';
import { becomeAdministrator } from '@/worker/testing/accounts';
import { childrenOf } from '@/worker/testing/processes';

/** Where the bundle runs from is one folder below the root. */
const ENTRY = join(import.meta.dirname, '../dist/merlin.js');
const PATIENCE_MS = 30_000;
const POLL_MS = 250;

/** A real `merlin serve` with a database of its own, used as the dashboard uses it. */
export class Server {
  private readonly socket: Socket;

  private constructor(
    readonly process: ChildProcess,
    readonly url: string,
    private readonly dataDir: string,
    readonly headers: { cookie: string },
  ) {
    this.socket = io(url, { transports: ['websocket'], extraHeaders: headers });
  }

  static async start(): Promise<Server> {
    const dataDir = mkdtempSync(join(tmpdir(), 'merlin-bench-'));
    const child = spawn(process.execPath, [ENTRY, 'serve', '--port', '0', '--data-dir', dataDir], {
      env: { ...process.env, DATABASE_URL: '' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    // It says where it is, and gives the first administrator's link, in one write.
    for await (const printed of child.stdout
      .setEncoding('utf8')
      .iterator({ destroyOnReturn: false })) {
      const url = /ready at (\S+)/.exec(printed)?.[1];
      if (!url) continue;
      const { cookie } = await becomeAdministrator(url, printed);
      return new Server(child, url, dataDir, { cookie });
    }
    throw new Error('the server did not start');
  }

  async call<T>(method: string, path: string, body?: object): Promise<T> {
    const response = await fetch(`${this.url}/api/v1/${path}`, {
      method,
      headers: this.headers,
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return response.status === 204 ? (undefined as T) : response.json();
  }

  /** Compiles the newest revisions anew, and waits for the plan. */
  async compile(path: string, options = {}): Promise<Compilation> {
    let found = await this.call<Compilation>('POST', `${path}/compilations`, options);
    while (found.state === 'queued' || found.state === 'running') {
      await sleep(POLL_MS);
      found = await this.call<Compilation>('GET', `${path}/compilations/${found.id}`);
    }
    if (typeof found.report?.objective.value !== 'number') throw new Error('there is no plan');
    return found;
  }

  pidOf(part: 'web' | 'deployer' | 'postgres'): number {
    if (part === 'postgres') {
      return parseInt(readFileSync(join(this.dataDir, 'postgres/postmaster.pid'), 'utf8'));
    }
    const children = childrenOf(this.process.pid!);
    return children.find(({ command }) => command.includes(`process.js ${part}`))!.pid;
  }

  async watch(networkId: string): Promise<void> {
    await this.socket.emitWithAck('watch', networkId);
  }

  /** Fetches the path again at each change of the watched network, until it passes the test. */
  async until<T>(path: string, test: (value: T) => boolean): Promise<T> {
    for (;;) {
      let timer: NodeJS.Timeout | undefined;
      const changed = new Promise<boolean>((resolve) => {
        timer = setTimeout(resolve, PATIENCE_MS, false);
        this.socket.once('changed', () => resolve(true));
      });
      try {
        const value = await this.call<T>('GET', path);
        if (test(value)) return value;
        if (!(await changed)) throw new Error(`${path} stays at ${JSON.stringify(value)}`);
      } finally {
        clearTimeout(timer);
      }
    }
  }

  async stop(): Promise<void> {
    this.socket.close();
    this.process.kill('SIGTERM');
    await once(this.process, 'exit');
    rmSync(this.dataDir, { recursive: true, force: true });
  }
}
