import { constants } from 'node:buffer';
import { createHash } from 'node:crypto';
import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { parseJson } from '@/lib/common/json';
import { isNewerFormat, needsNewerMerlin } from '@/lib/common/format-version';
import { formatCount } from '@/lib/common/words';
import * as format from './format';

const GZIP_MAGIC = 0x1f8b;
const NEWLINE = 0x0a;
const MAX_HEADER_BYTES = 1_000_000;
const START = `{"format":"${format.FORMAT}"`;

export class NotABackup extends Error {
  constructor(path: string, what = 'is not a backup of Merlin') {
    super(`${path} ${what}\nname a file as merlin backup wrote it`);
  }
}

const damaged = (path: string, cause: string): Error =>
  new Error(`${path} is damaged: ${cause}\nuse another copy of it, or another backup`);

const CUT_SHORT = 'it is cut short';

/** Some stores and browsers take the gzip off a file that they hand back. */
async function openText(path: string): Promise<Readable> {
  // A pipe could not be read twice, and might never end.
  if (!(await stat(path)).isFile()) throw new NotABackup(path, 'is not a file');
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
  const bytes = file.createReadStream({ start: 0 });
  if (buffer.readUInt16BE() !== GZIP_MAGIC) return bytes;
  // An error on the way reaches the reader, through the last stream.
  return pipeline(bytes, createGunzip({ chunkSize: format.PIECE_SIZE }), () => {});
}

/** Each with its newline, but for a last one that has none. */
async function* readLines(path: string): AsyncGenerator<Buffer> {
  let parts: Buffer[] = [];
  let [size, isFirst] = [0, true];
  try {
    for await (const chunk of (await openText(path)) as AsyncIterable<Buffer>) {
      let from = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, from) + 1) > 0; from = end) {
        yield Buffer.concat([...parts, chunk.subarray(from, end)]);
        [parts, size, isFirst] = [[], 0, false];
      }
      parts.push(chunk.subarray(from));
      size += chunk.length - from;
      if (isFirst && size > MAX_HEADER_BYTES) throw new NotABackup(path);
      if (size > constants.MAX_STRING_LENGTH) throw damaged(path, 'a line of it never ends');
    }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    if (!code.startsWith('Z_')) throw error;
    throw damaged(path, code === 'Z_BUF_ERROR' ? CUT_SHORT : `gzip says "${message}"`);
  }
  if (size > 0) yield Buffer.concat(parts);
}

export async function readHeader(path: string): Promise<format.Header> {
  for await (const line of readLines(path)) {
    if (!line.toString().startsWith(START)) throw new NotABackup(path);
    const value = parseJson(line.toString());
    if (isNewerFormat(value, format.FORMAT_VERSION)) {
      throw new Error(`${needsNewerMerlin(path, value.version)}\nupgrade Merlin`);
    }
    const { data } = format.header.safeParse(value);
    if (data) return data;
    throw damaged(path, line.at(-1) === NEWLINE ? 'line 1 is malformed' : CUT_SHORT);
  }
  throw new NotABackup(path, 'is empty');
}

/** What follows the header. Nothing that it gives is known to be right until it has ended. */
export async function* readEntries(path: string): AsyncGenerator<format.Entry> {
  const hash = createHash('sha256');
  let number = 0;
  let width: number | undefined;
  let stated: string | undefined;
  for await (const line of readLines(path)) {
    const fault = (what: string) => damaged(path, `line ${formatCount(number)} ${what}`);
    number++;
    // A copy in text mode changes the ends of lines, and nothing that they hold.
    const text = line.toString().trimEnd();
    if (text === '') continue;
    if (stated !== undefined) throw fault('comes after its end');
    if (number > 1) {
      const value = parseJson(text);
      const { data: entry } = format.entry.safeParse(value);
      if (!entry) {
        stated = format.ending.safeParse(value).data?.sha256;
        if (stated !== undefined) continue;
        throw line.at(-1) === NEWLINE ? fault('is malformed') : damaged(path, CUT_SHORT);
      }
      if ('table' in entry) width = entry.columns.length;
      if (Array.isArray(entry) && entry.length !== width) throw fault('does not fit its table');
      yield entry;
    }
    hash.update(text).update('\n');
  }
  if (stated === undefined) throw damaged(path, CUT_SHORT);
  if (stated !== hash.digest('hex')) throw damaged(path, 'its checksum does not match');
}

export interface Backup extends format.Header {
  path: string;
  counts: format.Counts;
}

/** Reads all of it, and throws unless it is whole and these migrations include its own. */
export async function checkBackup(
  path: string,
  migrations: string[],
  signal?: AbortSignal,
): Promise<Backup> {
  const header = await readHeader(path);
  const counts: format.Counts = new Map();
  let table = '';
  for await (const entry of readEntries(path)) {
    signal?.throwIfAborted();
    if (Array.isArray(entry)) counts.set(table, counts.get(table)! + 1);
    else if ('table' in entry) counts.set((table = entry.table), 0);
  }
  const unknown = header.migrations.find((name) => !migrations.includes(name));
  if (unknown === undefined) return { ...header, path, counts };
  throw new Error(
    `${path} has the migration ${unknown}, which needs a newer version of Merlin\nupgrade Merlin`,
  );
}
