import { createReadStream } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { decodeText, type Decoded } from '@/lib/common/decode';
import { parseRate } from '@/lib/common/rates';
import type { ImportResult } from '@/lib/topology/import';
import { MAX_FILE_BYTES } from '@/lib/topology/limits';
import { UsageError } from './exit';

/** What `withTopologyOptions` adds to a command's options. */
export interface TopologyFlags {
  addHosts?: boolean;
  defaultCapacity?: number;
}

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

export function parseCapacity(text: string): number {
  const bps = parseRate(text);
  if (!bps) throw new InvalidArgumentError('Give a rate above zero, such as 100Mbps or 10Gbps.');
  return bps;
}

export function withTopologyOptions(command: Command): Command {
  return command
    .option('--add-hosts', 'put one host on each switch that has none')
    .option(
      '--default-capacity <rate>',
      'for links that state none (default: 1Gbps)',
      parseCapacity,
    );
}

/** Stops one byte past the limit, so that a huge or endless file is refused quickly. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return Buffer.concat(await createReadStream(path, { end: MAX_FILE_BYTES }).toArray());
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UsageError(`cannot read ${path}: ${READ_FAULTS[code] ?? message}`);
  }
}

/** Prints nothing. Throws a UsageError when the file cannot be read. */
export async function readTopologyFile(path: string, flags: TopologyFlags): Promise<ImportResult> {
  const bytes = await readBytes(path);
  const { importTopology } = await import('@/lib/topology/import');
  return importTopology(bytes, {
    addHosts: flags.addHosts,
    defaultCapacityBps: flags.defaultCapacity,
  });
}

/** Prints nothing. Throws a UsageError when the file cannot be read. */
export async function readPolicyFile(path: string): Promise<Decoded> {
  const bytes = await readBytes(path);
  if (bytes.length <= MAX_FILE_BYTES) return decodeText(bytes);
  const message = `this file is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`;
  return { diagnostics: [{ severity: 'error', message }] };
}
