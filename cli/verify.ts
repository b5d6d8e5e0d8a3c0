import type { Command } from 'commander';
import { policyAt, printFileDiagnostics, topologyAt } from './reports/files';
import { EXIT } from './support/exit';
import { type TopologyFlags, withTopologyOptions } from './support/files';
import { printJson, printText } from './support/output';

interface Flags extends TopologyFlags {
  topology?: string;
  json?: boolean;
}

async function run(parentPath: string, childPath: string, flags: Flags): Promise<void> {
  const [parent, child] = [await policyAt(parentPath), await policyAt(childPath)];
  const imported =
    flags.topology === undefined ? undefined : await topologyAt(flags.topology, flags);
  const { verifyReport } = await import('./reports/verify');
  const report = verifyReport(parent, child, imported);
  process.exitCode = report.valid ? EXIT.yes : EXIT.refused;
  if (flags.json) return printJson(report);
  printFileDiagnostics(report.diagnostics);
  if (report.valid) printText(`${childPath} refines ${parentPath}.`);
}

export function register(program: Command): void {
  const command = program
    .command('verify')
    .description('tell whether one policy is a refinement of another')
    .argument('<parent>', 'the policy that was delegated')
    .argument('<child>', 'the policy that is to stand in for it')
    .option('--topology <file>', "judge by this topology's hosts, links and functions")
    .option('--json', 'print the verdict and the diagnostics as JSON');
  withTopologyOptions(command).action(run);
}
