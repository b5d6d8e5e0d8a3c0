import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { LabError } from './error';
import { isLabName, LAB_NAME_RULE } from './names';
import { identify, isRunning, kill, waitForEnd, type ProcessId } from './processes';
import { NewerLabError, readStateFile, writeStateFile } from './state-file';

const PARENT = '/run';
const PREFIX = 'merlin-lab-';
const RECORD = 'lab.json';

/** How long a new directory may be without its record before it counts as abandoned. */
const CLAIM_TIME_MS = 5000;

export interface LabRecord {
  /** The lab ends with this process. A lab with no owner stays until it is taken down. */
  owner?: ProcessId;
  /** Waits outside the namespaces, and removes the run directory when they end. */
  keeper?: ProcessId;
  /** The first process of the namespaces. The kernel ends all the others with it. */
  init?: ProcessId;
}

export function runDirectoryOf(name: string): string {
  if (!isLabName(name)) {
    throw new LabError(`${JSON.stringify(name)} cannot name a lab. ${LAB_NAME_RULE}`);
  }
  return join(PARENT, PREFIX + name);
}

export function readRecord(directory: string): LabRecord | undefined {
  return readStateFile(join(directory, RECORD));
}

export function writeRecord(directory: string, record: LabRecord): void {
  writeStateFile(join(directory, RECORD), record);
}

function isAbandoned(directory: string): boolean {
  const record = readRecord(directory);
  if (record) return !isRunning(record.owner ?? record.init);
  const stats = statSync(directory, { throwIfNoEntry: false });
  return stats !== undefined && Date.now() - stats.mtimeMs > CLAIM_TIME_MS;
}

/** Ends the processes of `record`, and with them the namespaces, and removes the directory. */
export async function removeLab(directory: string, record = readRecord(directory)): Promise<void> {
  if (record?.init && isRunning(record.init)) kill(record.init.pid);
  for (const id of [record?.init, record?.keeper]) if (id) await waitForEnd(id);
  // Once the keeper has removed the directory, another lab may have taken the name.
  if (JSON.stringify(readRecord(directory)) === JSON.stringify(record)) {
    await rm(directory, { recursive: true, force: true });
  }
}

/** Makes the run directory of a new lab, with this process as its owner. */
export async function claimRunDirectory(name: string): Promise<string> {
  const directory = runDirectoryOf(name);
  if (isAbandoned(directory)) await removeLab(directory);
  try {
    mkdirSync(directory, { mode: 0o700 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    throw new LabError(`The lab "${name}" is already up. Take it down, or choose another name.`);
  }
  writeRecord(directory, { owner: identify(process.pid) });
  return directory;
}

async function sweepLab(directory: string): Promise<void> {
  const record = readRecord(directory);
  const standsAlone = record !== undefined && record.owner === undefined;
  if (!standsAlone && isAbandoned(directory)) await removeLab(directory);
}

/** Removes what is left of labs whose owner died, but for a newer Merlin's. Only root can have made one. */
export async function sweepLabs(): Promise<void> {
  if (process.platform !== 'linux' || process.geteuid?.() !== 0) return;
  for (const entry of readdirSync(PARENT, { withFileTypes: true })) {
    if (!entry.isDirectory() || !entry.name.startsWith(PREFIX)) continue;
    await sweepLab(join(PARENT, entry.name)).catch((error) => {
      if (!(error instanceof NewerLabError)) throw error;
    });
  }
}
