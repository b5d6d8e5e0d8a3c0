import { ApiFailure } from '@/lib/api/failure';
import type { Alternative, Comparison } from '@/lib/api/inspection';
import { type Objective, OBJECTIVES } from '@/lib/compiler/options';
import type { Plan } from '@/lib/compiler/plan';
import { outcomeOf } from '@/lib/pipeline/outcome';
import type { CompileReport } from '@/lib/pipeline/report';
import type { Topology } from '@/lib/topology/model';
import { getPlan } from './compilations';
import { changeNetwork, database, type Transaction } from './database';
import { pack, unpack } from './documents';
import { getTopology } from './revisions';
import { requirePlan } from './studies';

const kind = 'comparison';

async function readComparison(tx: Transaction, compilationId: string): Promise<Comparison> {
  const where = { compilationId, kind } as const;
  const rows = await tx.study.findMany({ where, omit: { plan: true } });
  // The compilation's own plan is not stored a second time.
  const own = await tx.study.findFirst({ where: { ...where, state: 'done', plan: null } });
  const alternatives = OBJECTIVES.flatMap((objective): Alternative[] => {
    const row = rows.find(({ alternative }) => alternative === objective);
    if (!row) return [];
    const { id, state, result, error } = row;
    return [{ objective, state, isOwn: id === own?.id, outcome: result && unpack(result), error }];
  });
  return { alternatives };
}

export async function getComparison(networkId: string, compilationId: string): Promise<Comparison> {
  await requirePlan(database(), networkId, compilationId);
  return readComparison(database(), compilationId);
}

/**
 * Has each objective tried on a compilation's policy, and those that failed tried again. No
 * compilation is made. A network keeps one comparison, so this ends that of any other compilation.
 */
export function requestComparison(networkId: string, compilationId: string): Promise<Comparison> {
  return changeNetwork(networkId, async (tx) => {
    await requirePlan(tx, networkId, compilationId);
    const stale = [{ state: 'failed' as const }, { compilationId: { not: compilationId } }];
    await tx.study.deleteMany({ where: { kind, compilation: { networkId }, OR: stale } });
    const { alternatives } = await readComparison(tx, compilationId);
    const compilation = await tx.compilation.findUniqueOrThrow({ where: { id: compilationId } });
    const { timeLimitSeconds, topologyRevision } = compilation;

    for (const alternative of OBJECTIVES) {
      if (alternatives.some(({ objective }) => objective === alternative)) continue;
      const report =
        alternative === compilation.objective && unpack<CompileReport>(compilation.report!);
      const data = { kind, compilationId, alternative, timeLimitSeconds } as const;
      // Paths that were kept, or that go around a failure, are not what the objective would choose.
      if (report && !report.moved && !report.failure) {
        const { topology } = await getTopology(networkId, topologyRevision, tx);
        const result = pack(outcomeOf(report, topology));
        await tx.study.create({ data: { ...data, state: 'done', result } });
      } else {
        await tx.study.create({ data });
      }
    }
    return readComparison(tx, compilationId);
  });
}

export async function getAlternativePlan(
  networkId: string,
  compilationId: string,
  alternative: Objective,
): Promise<{ plan: Plan; topology: Topology }> {
  const own = await getPlan(networkId, compilationId);
  const row = await database().study.findFirst({
    where: { compilationId, kind, alternative, state: 'done' },
    select: { plan: true },
  });
  if (!row) throw new ApiFailure('conflict', 'The comparison has no plan for this objective.');
  return row.plan ? { plan: unpack(row.plan), topology: own.topology } : own;
}
