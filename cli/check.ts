import type { Command } from 'commander';
import { hasErrors } from '@/lib/common/diagnostic';
import { EXIT } from './support/exit';
import {
  readPolicyFile,
  readTopologyFile,
  withTopologyOptions,
  type TopologyFlags,
} from './support/files';
import { inFile, printDiagnostics, printJson } from './support/output';

interface Flags extends TopologyFlags {
  topology?: string;
  json?: boolean;
}

async function run(policyPath: string, flags: Flags): Promise<void> {
  const policy = await readPolicyFile(policyPath);
  const imported =
    flags.topology === undefined ? undefined : await readTopologyFile(flags.topology, flags);
  const { checkPolicy } = await import('@/lib/pipeline/check-policy');
  const found = policy.text === undefined ? [] : checkPolicy(policy.text, imported?.topology);
  const diagnostics = [
    ...inFile(flags.topology ?? '', imported?.diagnostics ?? []),
    ...inFile(policyPath, [...policy.diagnostics, ...found]),
  ];
  if (flags.json) printJson({ diagnostics });
  else for (const diagnostic of diagnostics) printDiagnostics(diagnostic.file, [diagnostic]);
  process.exitCode = hasErrors(diagnostics) ? EXIT.refused : EXIT.yes;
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
