import { hasErrors } from '@/lib/common/diagnostic';
import { verifyRefinement } from '@/lib/delegation/verify';
import { inFile } from '../support/output';
import { diagnosticsOf, type FileDiagnostic, type PolicyInput, type TopologyInput } from './inputs';

export function verifyReport(
  parent: PolicyInput,
  child: PolicyInput,
  imported?: TopologyInput,
): { valid: boolean; diagnostics: FileDiagnostic[] } {
  const diagnostics = diagnosticsOf(imported, parent, child);
  if (!hasErrors(diagnostics)) {
    const verdict = verifyRefinement(parent.text!, child.text!, imported?.topology);
    diagnostics.push(
      ...inFile(parent.file, verdict.parentDiagnostics),
      ...inFile(child.file, verdict.diagnostics),
    );
  }
  return { valid: !hasErrors(diagnostics), diagnostics };
}
