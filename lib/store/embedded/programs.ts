import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { choosePostgres } from './choice';
import { OWNER } from './folders';

/**
 * `nobody` may not pass through the folders above a cluster, so root opens it, and the programs
 * reach it by that descriptor. A cwd would not do: Postgres 15 leaves it and comes back by name.
 */
const HANDED_OVER = OWNER && process.platform === 'linux' ? '/proc/self/fd/3' : undefined;

/** How an argument names a file in the cluster. */
export const inCluster = (name: string): string => join(HANDED_OVER ?? '.', name);

export type RunProgram = (
  program: 'initdb' | 'pg_ctl' | 'postgres',
  args: string[],
  cluster: string,
  input?: string,
) => Promise<void>;

/** Chooses a Postgres that can open the cluster, or make it, and gives a way to run its programs. */
export async function findPrograms(cluster: string): Promise<RunProgram> {
  const bin = await choosePostgres(await madeWith(cluster));
  return async (program, args, cluster, input) => {
    const folder = HANDED_OVER ? await open(cluster) : undefined;
    let complaint = '';
    try {
      const { PATH, SystemRoot, NODE_ENV } = process.env;
      const child = spawn(join(bin, program), args, {
        ...OWNER,
        cwd: folder ? '/' : cluster,
        // pg_ctl would put a -D path into a shell command, so the path goes by the environment.
        env: { PATH, SystemRoot, NODE_ENV, PGDATA: HANDED_OVER ?? cluster },
        stdio: ['pipe', 'ignore', 'pipe', folder?.fd ?? 'ignore'],
      });
      child.stdin?.on('error', () => {}).end(input);
      child.stderr?.setEncoding('utf8').on('data', (text) => (complaint += text));
      const [status, signal] = await once(child, 'close');
      if (status !== 0) throw new Error(complaint.trim() || `it ended with ${status ?? signal}`);
    } catch (cause) {
      throw new Error(`${program} failed: ${(cause as Error).message}`, { cause });
    } finally {
      await folder?.close();
    }
  };
}

async function madeWith(cluster: string) {
  try {
    return { cluster, major: parseInt(await readFile(join(cluster, 'PG_VERSION'), 'utf8')) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
