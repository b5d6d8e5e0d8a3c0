import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Account, addAccount, becomeAdministrator } from '@/worker/testing/accounts';

export const ROOT = join(import.meta.dirname, '..', '..');

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** The built `merlin serve`, on a port and a database of its own. */
export class Server {
  private child?: ChildProcess;
  private log = '';
  readonly url: string;
  administrator!: Account;

  private constructor(
    private readonly port: number,
    private readonly dataDir: string,
    private readonly isLabAllowed: boolean,
  ) {
    this.url = `http://127.0.0.1:${port}`;
  }

  static async create(isLabAllowed: boolean) {
    const dataDir = await mkdtemp(join(tmpdir(), 'merlin-e2e-'));
    // Under root, Postgres runs as another user.
    await chmod(dataDir, 0o755);
    return new Server(await freePort(), dataDir, isLabAllowed);
  }

  async start() {
    const args = ['dist/merlin.js', 'serve', '--port', `${this.port}`, '--data-dir', this.dataDir];
    const env = { ...process.env, DATABASE_URL: '', MERLIN_LAB: this.isLabAllowed ? '' : 'off' };
    const child = (this.child = spawn(process.execPath, args, { cwd: ROOT, env }));
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (output += text));
    child.stderr.on('data', (text) => (this.log += text));
    const deadline = Date.now() + 50_000;
    while (child.exitCode === null && Date.now() < deadline) {
      if (output.includes('ready at')) {
        this.administrator ??= await becomeAdministrator(this.url, output);
        return;
      }
      await sleep(50);
    }
    throw new Error(`The server did not start:\n${output}`);
  }

  /** The errors that it has logged since the last call. */
  takeErrors() {
    const lines = this.log.split('\n');
    this.log = '';
    return lines.filter((line) => /^\{"level":[56]0/.test(line));
  }

  addUser(role: string, name?: string) {
    return addAccount(this.url, this.administrator, role, name);
  }

  async stop() {
    if (this.child?.kill('SIGTERM')) await once(this.child, 'exit');
  }

  async remove() {
    await this.stop();
    await rm(this.dataDir, { recursive: true, force: true });
  }
}
