import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { Socket } from 'node:net';
import { getOrCreate } from '@/lib/common/maps';
import { runBatch, runProgram, toolEnvironment } from '@/lib/deploy/drivers/run-program';
import { LabError } from './error';
import { identify, isRunning } from './processes';
import {
  claimRunDirectory,
  readRecord,
  removeLab,
  runDirectoryOf,
  writeRecord,
  type LabRecord,
} from './run-directory';
import { SharedBatch } from './shared-batch';
import { TcSession } from './tc-session';

// Both scripts are constants: the run directory reaches them as an argument.
const KEEPER_SCRIPT = `
unshare --net --mount --propagation slave --pid --fork --kill-child sh -ec "$2" merlin-lab "$1"
rm -rf -- "$1"`;

// Standard input is a pipe from the owner, so its end is the owner's end, however that came.
const INIT_SCRIPT = `
read -r outer_pid rest < /proc/self/stat
mount -n -t proc proc /proc
mount -n -t sysfs sysfs /sys
mount -n --bind "$1" /run
mkdir /run/openvswitch
if [ -d /proc/sys/net/ipv6 ]; then echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6; fi
echo "$outer_pid"
exec > /dev/null 2>&1
read -r told_to_stay
sleep infinity & wait`;

function waitForInit(keeper: ChildProcessWithoutNullStreams): Promise<number> {
  return new Promise((resolve, reject) => {
    let complaint = '';
    keeper.stderr.on('data', (text) => (complaint += text));
    keeper.stdout.once('data', (pid) => resolve(Number(String(pid))));
    keeper.once('error', reject);
    keeper.once('close', () => {
      reject(new LabError(`The lab's namespaces could not be made: ${complaint.trim()}`));
    });
  });
}

/**
 * The network, mount and PID namespaces that hold one lab. Inside, the run directory is `/run`, so
 * the hosts' namespaces and Open vSwitch's sockets are private too.
 */
export class Sandbox {
  /** For the links' queues, which all nodes change at once. */
  readonly tc = new SharedBatch((commands) => this.changeTc(commands));
  private readonly sessions = new Map<string | undefined, TcSession>();

  private constructor(
    readonly directory: string,
    private record: LabRecord,
    private readonly keeper?: ChildProcessWithoutNullStreams,
  ) {}

  static async create(name: string): Promise<Sandbox> {
    const directory = await claimRunDirectory(name);
    try {
      const args = ['-c', KEEPER_SCRIPT, 'merlin-lab', directory, INIT_SCRIPT];
      const keeper = spawn('sh', args, { detached: true, cwd: '/', env: toolEnvironment() });
      const init = identify(await waitForInit(keeper));
      const record = { ...readRecord(directory), keeper: identify(keeper.pid ?? 0), init };
      writeRecord(directory, record);
      keeper.unref();
      for (const pipe of keeper.stdio) if (pipe instanceof Socket) pipe.unref();
      return new Sandbox(directory, record, keeper);
    } catch (error) {
      await removeLab(directory);
      throw error;
    }
  }

  /** The sandbox of a lab that another process made, if its run directory is there. */
  static find(name: string): Sandbox | undefined {
    const directory = runDirectoryOf(name);
    const record = readRecord(directory);
    return record && new Sandbox(directory, record);
  }

  get isRunning(): boolean {
    return isRunning(this.record.init);
  }

  get ownerPid(): number | undefined {
    return isRunning(this.record.owner) ? this.record.owner?.pid : undefined;
  }

  /** What runs `argv` inside, in the switches' network namespace or else in the one named. */
  command(argv: readonly string[], namespace?: string): string[] {
    if (!this.record.init || !this.isRunning) throw new LabError('The lab is no longer running.');
    const enter = ['nsenter', `--target=${this.record.init.pid}`, '--net', '--mount', '--pid'];
    return [...enter, ...(namespace ? ['ip', 'netns', 'exec', namespace] : []), ...argv];
  }

  async run(argv: readonly string[], input?: string, namespace?: string): Promise<string> {
    return runProgram(this.quickCommand(argv, namespace), input);
  }

  /** Runs many commands in one process. */
  async batch(tool: 'ip' | 'tc', commands: readonly string[], namespace?: string): Promise<void> {
    await runBatch((argv, input) => this.run(argv, input, namespace), tool, commands);
  }

  /** As `batch`, for a namespace whose rates may change often. */
  async changeTc(commands: readonly string[], namespace?: string): Promise<void> {
    if (commands.length === 0) return;
    const start = (): TcSession => new TcSession((argv) => this.quickCommand(argv, namespace));
    await getOrCreate(this.sessions, namespace, start).run(commands);
  }

  /** Lets the lab outlive the process that made it. */
  async release(): Promise<void> {
    if (!this.keeper) return;
    await once(this.keeper.stdin.end('stay\n'), 'finish');
    this.record = { keeper: this.record.keeper, init: this.record.init };
    writeRecord(this.directory, this.record);
  }

  remove(): Promise<void> {
    return removeLab(this.directory, this.record);
  }

  /** Far quicker than `ip netns exec`, which also gives the program that namespace's /sys. */
  private quickCommand(argv: readonly string[], namespace?: string): string[] {
    return this.command([
      ...(namespace ? ['nsenter', `--net=/run/netns/${namespace}`] : []),
      ...argv,
    ]);
  }
}
