// This folder makes what `--json` prints, which is also what the library returns.
import type { Decoded } from '@/lib/common/decode';
import type { Diagnostic } from '@/lib/common/diagnostic';
import type { ImportResult } from '@/lib/topology/import';
import { inFile } from '../support/output';

export const MAX_TIME_LIMIT_SECONDS = 1_000_000;

export type PolicyInput = Decoded & { file: string };
export type TopologyInput = ImportResult & { file: string };
export type FileDiagnostic = Diagnostic & { file: string };

/** What was found in reading them. */
export function diagnosticsOf(
  ...inputs: (PolicyInput | TopologyInput | undefined)[]
): FileDiagnostic[] {
  return inputs.flatMap((input) => (input ? inFile(input.file, input.diagnostics) : []));
}
