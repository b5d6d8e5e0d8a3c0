import { type Command, Option } from 'commander';
import { decodeText } from '@/lib/common/decode';
import { parseSeconds } from '../compile';
import { UsageError } from '../support/exit';
import { readBytes } from '../support/files';
import { printDiagnostics } from '../support/output';
import { isPrivate, parseServer } from '../support/server-address';
import { Client } from './client';

const DEFAULT_TIMEOUT_SECONDS = 600;

export interface RemoteFlags {
  server: URL;
  keyFile?: string;
  timeout: number;
  json?: boolean;
}

/** No flag takes the key itself, since anyone on the machine can read a command's arguments. */
export function remoteCommand(program: Command, name: string, description: string): Command {
  const server = new Option('--server <url>', 'the address of the dashboard')
    .env('MERLIN_SERVER')
    .argParser(parseServer)
    .makeOptionMandatory();
  return program
    .command(name)
    .description(description)
    .addOption(server)
    .option('--key-file <file>', 'holds the API key, in place of MERLIN_API_KEY')
    .option('--timeout <s>', 'seconds to wait in all', parseSeconds, DEFAULT_TIMEOUT_SECONDS)
    .option('--json', 'print the result as JSON');
}

async function readKey(file: string | undefined): Promise<string> {
  const text =
    file === undefined ? process.env.MERLIN_API_KEY : decodeText(await readBytes(file)).text;
  const key = text?.trim() ?? '';
  // A header with anything else would be refused, in an error that quotes it.
  if (/^[\w-]{1,200}$/.test(key)) return key;
  const cause =
    file === undefined && key === ''
      ? 'give an API key in MERLIN_API_KEY, or in a file with --key-file'
      : `${file ?? 'MERLIN_API_KEY'} must hold an API key and nothing else`;
  throw new UsageError(`${cause}\nmake one under API keys, in the dashboard's account menu`);
}

export async function connect({ server, keyFile, timeout }: RemoteFlags): Promise<Client> {
  const key = await readKey(keyFile);
  if (!isPrivate(server)) {
    const message = `the key goes to ${server.host} in plain HTTP, so others can read it\nuse https`;
    printDiagnostics('merlin', [{ severity: 'warning', message }]);
  }
  return new Client(server, key, timeout);
}
