import { execFile } from 'node:child_process';

const TIME_LIMIT_MS = 120_000;

/** Device tools live in sbin, which a service's PATH often leaves out. */
export function toolEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, PATH: `${process.env.PATH ?? '/usr/bin:/bin'}:/usr/sbin:/sbin` };
}

/** For a program that runs until it is stopped. */
export interface Follow {
  onOutput(): void;
  signal: AbortSignal;
}

/** Resolves to what the program printed. A failure carries the program's own complaint. */
export function runProgram(
  argv: readonly string[],
  input?: string,
  follow?: Follow,
): Promise<string> {
  const [program, ...args] = argv;
  const end = follow ? { signal: follow.signal } : { timeout: TIME_LIMIT_MS };
  const options = { env: toolEnvironment(), maxBuffer: 2 ** 28, ...end };
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const cause = stderr.trim() || `it ended with ${error.signal ?? error.code}`;
      reject(new Error(`\`${argv.join(' ').slice(0, 200)}\` failed: ${cause}`));
    });
    if (follow) child.stdout?.on('data', follow.onOutput);
    // A program that fails before it has read its input is reported by its exit status.
    child.stdin?.on('error', () => {}).end(input);
  });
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
