import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { temporaryFolder } from '@/worker/testing/processes';
import { checkBackup, readEntries } from './read-file';
import { writeBackup } from './write-file';

const folder = temporaryFolder(afterAll);
const [path, copy] = [join(folder, 'whole'), join(folder, 'copy')];
const createdAt = '2026-01-01T00:00:00.000Z';
const header = { format: 'merlin-backup', version: 1, createdAt, migrations: ['first'] };
const entries = [
  { table: 'T', columns: ['a', 'b'] },
  ['two\nlines\u2028é', null],
  ['', '\\x00'],
  { sequence: 'T_a_seq', lastValue: '9007199254740993' },
];
let bytes, text;

async function* streamOf(...all) {
  for (const each of all) yield typeof each === 'function' ? each() : each;
}

function check(content) {
  writeFileSync(copy, content);
  return checkBackup(copy, ['first', 'second']);
}

beforeAll(async () => {
  await writeBackup(path, streamOf(header, ...entries));
  bytes = readFileSync(path);
  text = gunzipSync(bytes).toString();
});

it('reads what it wrote, with or without the gzip, from a file that only its owner can', async () => {
  const read = [];
  for await (const entry of readEntries(path)) read.push(entry);
  expect(read).toEqual(entries);
  expect(await check(text)).toMatchObject({ createdAt, counts: new Map([['T', 2]]) });
  await check(`${text}\n`.replaceAll('\n', '\r\n'));
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

it('finds a cut at any byte, and any changed byte that matters', async () => {
  for (let at = 2; at < bytes.length; at += 3) {
    await expect(check(bytes.subarray(0, at))).rejects.toThrow('is damaged: it is cut short');
    // The gzip's own header has a time and a system, which mean nothing.
    const changed = bytes.map((byte, index) => (index === at ? ~byte : byte));
    if (at >= 10) await expect(check(changed)).rejects.toThrow(/is damaged|is not a backup/);
  }
});

it.each([
  ['its checksum does not match', (all) => all.replace('two', 'owt')],
  ['its checksum does not match', (all) => all.replace(/\["",.*\n/, '')],
  ['it is cut short', (all) => all.replace(/{"sha256.*\n/, '')],
  ['it is cut short', (all) => all.slice(0, -9)],
  ['line 4 is malformed', (all) => all.replace('["",', '[1,')],
  ['line 4 does not fit its table', (all) => all.replace('["",', '[')],
  ['line 7 comes after its end', (all) => all + all],
  ['has format 2, which needs a newer version', (all) => all.replace('"version":1', '"version":2')],
  ['is not a backup', () => '-- PostgreSQL database dump\n'],
  ['is not a backup', () => 'x'.repeat(2_000_000)],
  ['is empty', () => ''],
])('says "%s" of a file that was changed and packed again', async (message, change) => {
  await expect(check(gzipSync(change(text)))).rejects.toThrow(message);
});

it('refuses a backup with a migration that it does not know', async () => {
  await expect(checkBackup(path, ['other'])).rejects.toThrow('first, which needs a newer version');
});

it('replaces a backup only with a whole one, and never another file', async () => {
  const failing = streamOf(header, ...entries, () => Promise.reject(new Error('connection lost')));
  await expect(writeBackup(path, failing)).rejects.toThrow('connection lost');
  expect(readFileSync(path)).toEqual(bytes);
  writeFileSync(copy, 'notes');
  for (const other of [copy, folder]) {
    await expect(writeBackup(other, streamOf(header))).rejects.toThrow('is not a backup');
  }
  expect(readdirSync(folder).sort()).toEqual(['copy', 'whole']);

  writeFileSync(copy, bytes);
  await writeBackup(copy, streamOf(header));
  expect((await checkBackup(copy, ['first'])).counts.size).toBe(0);
});
