import { randomBytes } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { lstat, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { type Entry, type Header, PIECE_SIZE, toText } from './format';
import { NotABackup, readHeader } from './read-file';

/** The file at `path` is what it was until the whole backup is on the disk. */
export async function writeBackup(
  path: string,
  entries: AsyncIterable<Header | Entry>,
  signal?: AbortSignal,
): Promise<void> {
  await requireReplaceable(path);
  const draft = `${path}.${randomBytes(4).toString('hex')}.partial`;
  try {
    await pipeline(
      toText(entries),
      // Most of the bytes are documents that are compressed already, in hexadecimal.
      createGzip({ level: constants.Z_BEST_SPEED, chunkSize: PIECE_SIZE }),
      createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true }),
      { signal },
    );
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
  await flushFolder(dirname(path));
}

/** A slip of the hand must not cost someone another file. */
async function requireReplaceable(path: string): Promise<void> {
  const found = await lstat(path).catch(() => undefined);
  if (!found) return;
  const isBackup = () =>
    readHeader(path).then(
      () => true,
      (error) => (error.syscall ? Promise.reject(error) : !(error instanceof NotABackup)),
    );
  if (found.isFile() && (found.size === 0 || (await isBackup()))) return;
  throw new Error(`${path} exists, and is not a backup\nname a new file, or an earlier backup`);
}

/** So that the new name outlasts a power cut. Windows and some network drives cannot. */
async function flushFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}
