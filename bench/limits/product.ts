import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { ROOT } from '@/worker/paths';
import { merlin } from '@/worker/testing/processes';
import type { Refusal } from './limit';
import { CappedServer } from './server';

/** Of each process and thread. */
export const HEAP_MB = 1024;

const CAPS = {
  NODE_OPTIONS: `--max-old-space-size=${HEAP_MB}`,
  MERLIN_COMPILE_MEMORY_MB: `${HEAP_MB}`,
};
const REPORT_USAGE = join(ROOT, 'bench/limits/report-usage.js');

export interface Usage {
  seconds: number;
  cpuSeconds: number;
  /** Resident, of the largest process. */
  peakMb: number;
}

/** By name. What is not text is written as JSON. */
type Files = Record<string, string | object>;

/** The built command and a server, each with a capped heap, and with a deadline for each trial. */
export class Product {
  readonly folder = mkdtempSync(join(tmpdir(), 'merlin-limits-'));
  private deadline = AbortSignal.abort();
  private commands = { cpuSeconds: 0, peakMb: 0 };
  private started = 0;
  private running?: CappedServer;

  begin(seconds: number): void {
    this.deadline = AbortSignal.timeout(seconds * 1000);
    this.commands = { cpuSeconds: 0, peakMb: 0 };
    this.started = performance.now();
    this.running?.begin(this.deadline);
  }

  usage(): Usage {
    const server = this.running?.usage();
    return {
      seconds: (performance.now() - this.started) / 1000,
      cpuSeconds: this.commands.cpuSeconds + (server?.cpuSeconds ?? 0),
      peakMb: Math.max(this.commands.peakMb, server?.peakMb ?? 0),
    };
  }

  /** Runs the command where the files are, and leaves what it prints there, as `output`. */
  async merlin(args: string[], files: Files = {}): Promise<Refusal> {
    for (const [name, content] of Object.entries(files)) {
      const text = typeof content === 'string' ? content : JSON.stringify(content);
      writeFileSync(join(this.folder, name), text);
    }
    const entry = ['--import', REPORT_USAGE, join(ROOT, 'dist/merlin.js')];
    const child = spawn(process.execPath, [...entry, ...args], {
      cwd: this.folder,
      env: { ...process.env, ...CAPS },
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      signal: this.deadline,
      killSignal: 'SIGKILL',
    });
    const [[status, signal], output, errors, used] = await Promise.all([
      once(child, 'exit'),
      ...[1, 2, 3].map((fd) => text(child.stdio[fd] as Readable)),
    ]);
    if (signal) throw new Error(`it ended with ${signal}: ${/FATAL.*/.exec(errors) ?? errors}`);
    const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(used);
    this.commands.cpuSeconds += (userCPUTime + systemCPUTime) / 1e6;
    this.commands.peakMb = Math.max(this.commands.peakMb, maxRSS / 1000);
    writeFileSync(join(this.folder, 'output'), output);
    return status === 0 ? undefined : errors.replace(/^.* (notice|warning): .*\n/gm, '');
  }

  /** Runs a command whether or not the deadline has passed. */
  async cleanUp(args: string[]): Promise<void> {
    await merlin(args).ended;
  }

  /** The first trial that needs it starts it, and is not charged for that. */
  async server(): Promise<CappedServer> {
    if (this.running) return this.running;
    this.running = await CappedServer.start(join(this.folder, 'data'), CAPS);
    this.running.begin(this.deadline);
    this.started = performance.now();
    return this.running;
  }

  async close(): Promise<void> {
    await this.running?.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
