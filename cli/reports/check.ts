import { checkPolicy } from '@/lib/pipeline/check-policy';
import { inFile } from '../support/output';
import { diagnosticsOf, type FileDiagnostic, type PolicyInput, type TopologyInput } from './inputs';

export function checkReport(
  policy: PolicyInput,
  imported?: TopologyInput,
): { diagnostics: FileDiagnostic[] } {
  const found = policy.text === undefined ? [] : checkPolicy(policy.text, imported?.topology);
  return { diagnostics: [...diagnosticsOf(imported, policy), ...inFile(policy.file, found)] };
}
