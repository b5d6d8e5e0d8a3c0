// What a compile thread does before and after the compile, for a network with tenants.
import type { Diagnostic } from '@/lib/common/diagnostic';
import { restate } from '@/lib/delegation/restate';
import type { CompileReport } from '@/lib/pipeline/report';
import type { StoredComposition } from '@/lib/store/compositions';
import { type Packed, unpack } from '@/lib/store/documents';
import type { Topology } from '@/lib/topology/model';
import { composeTree, type Tenants } from './compose-tree';

/** To be composed, or as an earlier compilation composed them. */
export type TenantsOfTask = Tenants | { composition: Packed };

/** None if the policy has errors, which the compile then reports. */
export function compositionOf(
  policy: string,
  topology: Topology,
  tenants: TenantsOfTask,
): StoredComposition | undefined {
  if ('composition' in tenants) return unpack(tenants.composition);
  return composeTree({ ...tenants, policy, topology });
}

/** The report as the operator reads it, with a warning for each tenant that is not in force. */
export function reportOnRoot(
  report: CompileReport,
  composition: StoredComposition,
  { policy, topology, tenants }: { policy: string; topology: Topology; tenants: TenantsOfTask },
): CompileReport {
  const restated = restate(report, composition, policy, topology);
  // With no plan, the tenants were set aside only to show that the fault is not theirs.
  if ('composition' in tenants || report.objective.value === null) return restated;
  const names = new Map(tenants.delegations.map(({ id, name }) => [id, name]));
  const warnings = composition.standings.flatMap(({ id, state, diagnostics }): Diagnostic[] => {
    if (state !== 'void' && state !== 'fallen-back') return [];
    const cause = diagnostics.find(({ severity }) => severity === 'error')?.message;
    const fate = state === 'void' ? 'is void' : 'falls back to its projection';
    return [{ severity: 'warning', message: `the delegation ${names.get(id)} ${fate}: ${cause}` }];
  });
  return { ...restated, diagnostics: [...restated.diagnostics, ...warnings] };
}
