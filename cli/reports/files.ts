import { readPolicyFile, readTopologyFile, type TopologyFlags } from '../support/files';
import { printDiagnostics } from '../support/output';
import type { FileDiagnostic, PolicyInput, TopologyInput } from './inputs';

export async function policyAt(file: string): Promise<PolicyInput> {
  return { ...(await readPolicyFile(file)), file };
}

export async function topologyAt(file: string, flags: TopologyFlags): Promise<TopologyInput> {
  return { ...(await readTopologyFile(file, flags)), file };
}

export function printFileDiagnostics(diagnostics: readonly FileDiagnostic[]): void {
  for (const diagnostic of diagnostics) printDiagnostics(diagnostic.file, [diagnostic]);
}
