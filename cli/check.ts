import type { Command } from 'commander';
import { hasErrors } from '@/lib/common/diagnostic';
import { policyAt, printFileDiagnostics, topologyAt } from './reports/files';
import { EXIT } from './support/exit';
import { type TopologyFlags, withTopologyOptions } from './support/files';
import { printJson } from './support/output';

interface Flags extends TopologyFlags {
  topology?: string;
  json?: boolean;
}

async function run(policyPath: string, flags: Flags): Promise<void> {
  const policy = await policyAt(policyPath);
  const imported =
    flags.topology === undefined ? undefined : await topologyAt(flags.topology, flags);
  const { checkReport } = await import('./reports/check');
  const report = checkReport(policy, imported);
  if (flags.json) printJson(report);
  else printFileDiagnostics(report.diagnostics);
  process.exitCode = hasErrors(report.diagnostics) ? EXIT.refused : EXIT.yes;
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description("print a policy's errors and warnings, without compiling it")
    .argument('<policy>', 'a policy file')
    .option('--topology <file>', 'check names, host pairs and paths against this topology')
    .option('--json', 'print the diagnostics as JSON');
  withTopologyOptions(command).action(run);
}
