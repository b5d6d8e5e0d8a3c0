import { formatCount } from '@/lib/common/words';
import type { Counts } from '@/lib/store/backup/format';
import { stopRequested } from '@/worker/stop-request';
import { UsageError } from '../support/exit';

const NOUNS = {
  Network: 'network',
  PolicyRevision: 'policy revision',
  Deployment: 'deployment',
  User: 'account',
};

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
};

export function describeCounts(counts: Counts): string {
  const parts = Object.entries(NOUNS).map(([table, noun]) => {
    const count = counts.get(table) ?? 0;
    return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
  });
  return parts.join(', ');
}

/** Lets an interrupted command remove its drafts, and stop a Postgres that it started. */
export function interruption(): AbortSignal {
  const control = new AbortController();
  void stopRequested().then(() => control.abort(new Error('interrupted, so nothing has changed')));
  return control.signal;
}

/** A fault of the file system is a wrong call, as with every command. */
export function blameFile(verb: 'read' | 'write', path: string): (error: unknown) => never {
  return (error) => {
    const { syscall, code = '', message, name, cause } = error as NodeJS.ErrnoException;
    if (name === 'AbortError') throw cause;
    if (!syscall || code === 'ECONNRESET' || code === 'EPIPE') throw error;
    throw new UsageError(`cannot ${verb} ${path}: ${FILE_FAULTS[code] ?? message}`);
  };
}

/** Runs the work on DATABASE_URL, or else on the Postgres of the data folder, which it starts. */
export async function withDatabase<T>(
  dataDir: string,
  work: (url: string) => Promise<T>,
): Promise<T> {
  if (process.env.DATABASE_URL) return work(process.env.DATABASE_URL);
  const { startEmbeddedPostgres } = await import('@/lib/store/embedded/server');
  const postgres = await startEmbeddedPostgres(dataDir);
  try {
    return await work(postgres.url);
  } finally {
    await postgres.close();
  }
}

/** With both, it would be a guess which database is meant. */
export function requireOneDatabase(dataDir: string | undefined): void {
  if (dataDir === undefined || !process.env.DATABASE_URL) return;
  throw new UsageError('both DATABASE_URL and --data-dir name a database\nleave out one of them');
}
