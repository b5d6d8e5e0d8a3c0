import type { Command } from 'commander';
import { EXIT } from './support/exit';
import { readPolicyFile } from './support/files';
import { printDiagnostics } from './support/output';

async function run(policyPath: string): Promise<void> {
  const policy = await readPolicyFile(policyPath);
  const { formatPolicy } = await import('@/lib/policy/format');
  const formatted = policy.text === undefined ? undefined : formatPolicy(policy.text);
  printDiagnostics(policyPath, [...policy.diagnostics, ...(formatted?.diagnostics ?? [])]);
  if (formatted?.text === undefined) process.exitCode = EXIT.refused;
  else process.stdout.write(formatted.text);
}

export function register(program: Command): void {
  program
    .command('fmt')
    .description('print a policy in standard form, with its comments')
    .argument('<policy>', 'a policy file')
    .action(run);
}
