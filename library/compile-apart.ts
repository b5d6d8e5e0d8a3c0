import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { CompileOutcome, CompileSettings } from '@/cli/reports/compile';
import type { PolicyInput, TopologyInput } from '@/cli/reports/inputs';
import { LIBRARY_COMPILER_ENTRY } from '@/worker/paths';

export type CompileRequest = [TopologyInput, PolicyInput, CompileSettings];

const MAX_COMPLAINT_LENGTH = 2000;

/**
 * A process that has run the solver can hang at a natural exit (nodejs/node#54918), and a library
 * cannot choose how its caller exits. So the solver gets a process, which is gone when this settles.
 */
export async function compileApart(
  request: CompileRequest,
  signal?: AbortSignal,
): Promise<CompileOutcome> {
  signal?.throwIfAborted();
  // The caller's own flags, such as --inspect or --eval, are not meant for it.
  const child = fork(LIBRARY_COMPILER_ENTRY, {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const end = () => child.kill('SIGKILL');
  let outcome: CompileOutcome | undefined;
  let complaint = '';
  child.stderr?.setEncoding('utf8').on('data', (text) => (complaint += text));
  child.once('message', (message: CompileOutcome) => {
    outcome = message;
    end();
  });
  signal?.addEventListener('abort', end);
  try {
    await once(child, 'spawn');
    // A send fails only if the process has ended, which is reported below.
    child.send(request, () => {});
    const [status, killedBy] = await once(child, 'close');
    signal?.throwIfAborted();
    if (outcome) return outcome;
    const cause = complaint.slice(-MAX_COMPLAINT_LENGTH);
    throw new Error(`the compiler's process ended with ${killedBy ?? status}\n${cause}`.trim());
  } finally {
    signal?.removeEventListener('abort', end);
  }
}
