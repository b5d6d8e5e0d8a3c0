import { hasErrors, type Diagnostic } from '@/lib/common/diagnostic';
import { checkPolicy } from '@/lib/pipeline/check-policy';
import type { Topology } from '@/lib/topology/model';
import { importTrafficMatrix } from '@/lib/traffic-matrix';
import { joinPolicies, type Joined, type Joining } from './join-policies';
import type { Source } from './source';
import { answerWith, contentOf } from './worker-side';

export interface MatrixRequest {
  source: Source;
  topology: Topology;
  scale: number;
  present: string;
  joining: Joining;
}

export interface MatrixPreview {
  format?: string;
  /** About the matrix. */
  diagnostics: Diagnostic[];
  /** The whole new policy, unless the matrix was refused. */
  policy?: Joined & { problems: Diagnostic[] };
}

answerWith(async (request: MatrixRequest): Promise<MatrixPreview> => {
  const { source, topology, scale, present, joining } = request;
  const read = importTrafficMatrix(await contentOf(source), topology, { scale });
  const { format, diagnostics } = read;
  if (read.policy === undefined) return { format, diagnostics };
  const joined = joinPolicies(present, read.policy, joining);
  const found = checkPolicy(joined.text, topology);
  // Warnings would bury the errors.
  const problems = hasErrors(found) ? found.filter(({ severity }) => severity === 'error') : found;
  return { format, diagnostics, policy: { ...joined, problems } };
});
