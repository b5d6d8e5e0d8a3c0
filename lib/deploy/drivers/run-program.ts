import { execFile } from 'node:child_process';
import { Launcher, type Ending, type Launch } from './launcher';

const TIME_LIMIT_MS = 120_000;
/** A process of this size loses more by forking than by asking a launcher. */
const LARGE_BYTES = 120e6;

const launcher = new Launcher();

/** Device tools live in sbin, which a service's PATH often leaves out. */
export function toolEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, PATH: `${process.env.PATH ?? '/usr/bin:/bin'}:/usr/sbin:/sbin` };
}

/** For a program that runs until it is stopped. */
export interface Follow {
  onOutput(): void;
  signal: AbortSignal;
}

function launchHere({ argv, input, options }: Launch, follow?: Follow): Promise<Ending> {
  const [program, ...args] = argv;
  const settings = { ...options, signal: follow?.signal };
  return new Promise((resolve) => {
    const child = execFile(program, args, settings, (error, stdout, stderr) =>
      resolve({
        stdout,
        stderr,
        failure: error ? (error.signal ?? error.code ?? null) : undefined,
      }),
    );
    if (follow) child.stdout?.on('data', follow.onOutput);
    // A program that fails before it has read its input is reported by its exit status.
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** Resolves to what the program printed. A failure carries the program's own complaint. */
export async function runProgram(
  argv: readonly string[],
  input?: string,
  follow?: Follow,
): Promise<string> {
  const timeout = follow ? undefined : TIME_LIMIT_MS;
  const launch = { argv, input, options: { env: toolEnvironment(), maxBuffer: 2 ** 28, timeout } };
  const { stdout, stderr, failure } = await (follow || process.memoryUsage.rss() < LARGE_BYTES
    ? launchHere(launch, follow)
    : launcher.launch(launch));
  if (failure === undefined) return stdout;
  const cause = stderr.trim() || `it ended with ${failure}`;
  throw new Error(`\`${argv.join(' ').slice(0, 200)}\` failed: ${cause}`);
}

/** Runs programs in one place, such as this machine or a network namespace on it. */
export type Run = typeof runProgram;

/** Runs many commands in one process. */
export async function runBatch(
  run: Run,
  tool: 'ip' | 'tc',
  commands: readonly string[],
): Promise<void> {
  if (commands.length > 0) await run([tool, '-batch', '-'], `${commands.join('\n')}\n`);
}
