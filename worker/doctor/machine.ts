import { existsSync } from 'node:fs';
import { access, constants, stat, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { labNeeds } from '@/lib/lab';
import { findPrograms } from '@/lib/store/embedded/programs';
import { engines } from '@/package.json';
import { memoryBytes, setting } from '../settings';
import { fault, type Finding, fine, warning } from './finding';

const LOW_DISK_BYTES = 1e9;

const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;

export function nodeVersion(): Finding {
  const [least, own] = [engines.node.replace('>=', ''), process.versions.node];
  const isOld = own.localeCompare(least, 'en', { numeric: true }) < 0;
  return isOld ? fault(`${own} is too old\ninstall Node.js ${least} or later`) : fine(own);
}

export function memory(): Finding {
  const total = memoryBytes();
  const heapMb = setting('MERLIN_COMPILE_MEMORY_MB');
  const found = `${gigabytes(total)}; a compilation may take ${heapMb} MB`;
  if (heapMb * 2 ** 20 < total) return fine(found);
  return warning(`${found}\nlower MERLIN_COMPILE_MEMORY_MB, or a large one will kill its worker`);
}

export async function lab(): Promise<Finding> {
  if (setting('MERLIN_LAB') === 'off') return fine('off, by MERLIN_LAB');
  const needs = await labNeeds();
  if (needs.length === 0) return fine('available');
  return warning(['not available, though the other targets are. It needs:', ...needs].join('\n'));
}

export async function dataFolder(folder: string): Promise<Finding> {
  let nearest = folder;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  const wayOut = 'choose another --data-dir';
  if (!(await stat(nearest)).isDirectory()) return fault(`${nearest} is not a folder\n${wayOut}`);
  try {
    await access(nearest, constants.W_OK | constants.X_OK);
  } catch {
    return fault(`this user may not write in ${nearest}\n${wayOut}`);
  }
  const { bavail, bsize } = await statfs(nearest);
  const found = `${folder}${nearest === folder ? '' : ', not made yet'}; ${gigabytes(bavail * bsize)} free`;
  return bavail * bsize < LOW_DISK_BYTES ? warning(`${found}\nfree some space`) : fine(found);
}

export async function postgres(dataDir: string): Promise<Finding> {
  await findPrograms(join(dataDir, 'postgres'));
  return fine('a version that suits is installed');
}
