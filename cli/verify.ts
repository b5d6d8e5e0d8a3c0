import type { Command } from 'commander';
import { hasErrors } from '@/lib/common/diagnostic';
import { EXIT } from './support/exit';
import {
  readPolicyFile,
  readTopologyFile,
  withTopologyOptions,
  type TopologyFlags,
} from './support/files';
import { inFile, printDiagnostics, printJson, printText } from './support/output';

interface Flags extends TopologyFlags {
  topology?: string;
  json?: boolean;
}

async function run(parentPath: string, childPath: string, flags: Flags): Promise<void> {
  const [parent, child] = [await readPolicyFile(parentPath), await readPolicyFile(childPath)];
  const imported =
    flags.topology === undefined ? undefined : await readTopologyFile(flags.topology, flags);
  const diagnostics = [
    ...inFile(flags.topology ?? '', imported?.diagnostics ?? []),
    ...inFile(parentPath, parent.diagnostics),
    ...inFile(childPath, child.diagnostics),
  ];
  if (!hasErrors(diagnostics)) {
    const { verifyRefinement } = await import('@/lib/delegation/verify');
    const verdict = verifyRefinement(parent.text!, child.text!, imported?.topology);
    diagnostics.push(
      ...inFile(parentPath, verdict.parentDiagnostics),
      ...inFile(childPath, verdict.diagnostics),
    );
  }
  const valid = !hasErrors(diagnostics);
  process.exitCode = valid ? EXIT.yes : EXIT.refused;
  if (flags.json) return printJson({ valid, diagnostics });
  for (const diagnostic of diagnostics) printDiagnostics(diagnostic.file, [diagnostic]);
  if (valid) printText(`${childPath} refines ${parentPath}.`);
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
