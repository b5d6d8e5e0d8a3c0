#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { messageOf } from '@/lib/common/message';
import { version } from '@/package.json';
import { EXIT, UsageError, finish, tolerateClosedPipes } from './support/exit';
import { printDiagnostics, printJson } from './support/output';

/** Each of these loads its heavy modules inside its action, so that start-up stays fast. */
const SUBCOMMANDS = [
  import('./server'),
  import('./agent'),
  import('./data'),
  import('./remote'),
  import('./compile'),
  import('./check'),
  import('./fmt'),
  import('./verify'),
  import('./trace'),
  import('./what-if'),
  import('./topology'),
  import('./traffic-matrix'),
  import('./lab'),
];

function wantsJson(args: string[]): boolean {
  const end = args.indexOf('--');
  return (end < 0 ? args : args.slice(0, end)).includes('--json');
}

function reportFailure(error: unknown, args: string[]): number {
  const fromCommander = error instanceof CommanderError;
  if (fromCommander && error.exitCode === 0) return EXIT.yes;
  const message = messageOf(error).replace(/^error: /, '');
  const diagnostics = [{ severity: 'error', message } as const];
  // Commander has printed its own message already.
  if (!fromCommander) printDiagnostics('merlin', diagnostics);
  if (wantsJson(args)) printJson({ diagnostics });
  return fromCommander || error instanceof UsageError ? EXIT.wrongCall : EXIT.refused;
}

/** The process ends when the action does, with the `process.exitCode` that the action set. */
async function run(args: string[]): Promise<number> {
  const program = new Command('merlin')
    .description('Turns a short policy into a working network.')
    .version(version)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  for (const { register } of await Promise.all(SUBCOMMANDS)) register(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? EXIT.yes);
  } catch (error) {
    return reportFailure(error, args);
  }
}

tolerateClosedPipes();
await finish(await run(process.argv.slice(2)));
