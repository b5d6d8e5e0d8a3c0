import { type Command, InvalidArgumentError } from 'commander';
import { nonEmpty } from '../support/data-dir';
import { UsageError } from '../support/exit';
import { printDiagnostics } from '../support/output';

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Give a number from 1 to 65535, or 0 for any free port.');
}

export function withAddress(command: Command): Command {
  return command
    .option('--port <n>', 'the port to listen on', parsePort, 3000)
    .option('--host <h>', 'the address to listen on', nonEmpty, '127.0.0.1');
}

/** A mistake in a setting should not wait for a build, a database or its first use. */
export async function requireSettings(): Promise<void> {
  const { errors, warnings } = (await import('@/worker/settings')).reviewSettings();
  printDiagnostics(
    'merlin',
    warnings.map((message) => ({ severity: 'warning', message })),
  );
  if (errors.length > 0) throw new UsageError(errors.join('\n'));
}
