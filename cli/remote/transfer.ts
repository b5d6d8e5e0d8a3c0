import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { describeOmissions, type ImportedNetwork, type NetworkFile } from '@/lib/api/network-file';
import { MAX_BODY_BYTES } from '@/lib/api/types';
import { decodeText } from '@/lib/common/decode';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { Refusal } from '@/lib/topology/findings';
import { blameFile } from '../data/support';
import { nonEmpty } from '../support/data-dir';
import { EXIT } from '../support/exit';
import { readBytes } from '../support/files';
import { formatTable, inFile, printDiagnostics, printJson, printText } from '../support/output';
import { Refused } from './client';
import { connect, remoteCommand, type RemoteFlags } from './connection';
import { findNetwork, withNetwork } from './network';

async function exportNetwork(name: string, path: string, flags: RemoteFlags): Promise<void> {
  const client = await connect(flags);
  const { id } = await findNetwork(client, name);
  const file = await client.call<NetworkFile>('GET', `networks/${id}/export`);
  // With no indentation, which could take it over the size that an import takes.
  await writeFile(path, `${JSON.stringify(file)}\n`).catch(blameFile('write', path));
  const diagnostics = describeOmissions(file);
  if (flags.json) return printJson({ networkId: id, diagnostics: inFile(path, diagnostics) });
  printDiagnostics(path, diagnostics);
  printText(`Exported ${file.name} to ${path}.`);
}

/** Only as JSON. The server judges the rest, since its version says which formats can be read. */
async function readJson(path: string): Promise<{ json?: object; diagnostics: Diagnostic[] }> {
  const bytes = await readBytes(path);
  const { locateEntries } = await import('@/lib/topology/formats/json-syntax');
  try {
    if (bytes.length > MAX_BODY_BYTES) {
      throw new Refusal(`this file is over the ${MAX_BODY_BYTES / 1e6} MB that an import takes`);
    }
    const { text, diagnostics } = decodeText(bytes);
    if (text === undefined) return { diagnostics };
    if (text.trim() === '') throw new Refusal('this file is empty');
    locateEntries(text);
    return { json: Object(JSON.parse(text)), diagnostics };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { diagnostics: [{ severity: 'error', message: error.message, ...error.at }] };
  }
}

async function importNetwork(path: string, flags: RemoteFlags & { name?: string }): Promise<void> {
  const client = await connect(flags);
  const { json, diagnostics } = await readJson(path);
  const query = flags.name === undefined ? '' : `?name=${encodeURIComponent(flags.name)}`;
  // Once only, since each that arrives makes a network.
  const made =
    json &&
    (await client
      .callOnce<ImportedNetwork>('POST', `networks/import${query}`, json)
      .catch((error) => {
        if (!(error instanceof Refused && error.status === 400)) throw error;
        diagnostics.push({ severity: 'error', message: error.message });
      }));
  if (made) diagnostics.push(...made.diagnostics);
  process.exitCode = made ? EXIT.yes : EXIT.refused;
  if (flags.json) {
    return printJson({ networkId: made?.network.id, diagnostics: inFile(path, diagnostics) });
  }
  printDiagnostics(path, diagnostics);
  if (!made) return;
  const { id, name, policy, topology } = made.network;
  printText(
    formatTable([
      ['network', id],
      ['name', name],
      ['policy', `revision ${policy.revision}`],
      ['topology', `revision ${topology.revision}`],
    ]),
  );
}

export function register(program: Command): void {
  withNetwork(remoteCommand(program, 'export', "write one of a server's networks to a file"))
    .argument('<file>', 'to write', nonEmpty)
    .action(exportNetwork);
  remoteCommand(program, 'import', 'make a network on a server from an exported file')
    .argument('<file>', 'as export wrote it')
    .option('--name <name>', "in place of the file's", nonEmpty)
    .action(importNetwork);
}
