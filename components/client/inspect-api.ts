import type { Comparison, ConfigFile } from '@/lib/api/inspection';
import type { TraceAnswer, TraceRequest } from '@/lib/api/trace';
import type { Objective } from '@/lib/compiler/options';
import type { ClassUses, Direction, Part, Usage } from '@/lib/pipeline/usage';
import type { StatementView } from '@/lib/pipeline/views';
import type { Pair } from './api';
import { request, requestOnce } from './request';

/** A compilation that has a plan. */
export interface PlanRef {
  networkId: string;
  compilationId: string;
}

export interface ClassesWanted {
  statement: string;
  direction: Direction;
  offset: number;
  limit: number;
}

function at({ networkId, compilationId }: PlanRef, rest: string, query: object = {}): string {
  const search = new URLSearchParams(query as Record<string, string>).toString();
  const path = `networks/${encodeURIComponent(networkId)}/compilations/${compilationId}/${rest}`;
  return search ? `${path}?${search}` : path;
}

export const inspectApi = {
  usage: (plan: PlanRef, part: Part): Promise<Usage> => request('GET', at(plan, 'usage', part)),
  classUses: (plan: PlanRef, part: Part, wanted: ClassesWanted): Promise<ClassUses> =>
    request('GET', at(plan, 'usage/classes', { ...part, ...wanted })),

  configs: (plan: PlanRef, node: string): Promise<{ files: ConfigFile[] }> =>
    request('GET', at(plan, 'configs', { node })),
  configUrl: (plan: PlanRef, node: string, name: string): string =>
    `/api/v1/${at(plan, 'configs/file', { node, name })}`,
  configText: (plan: PlanRef, node: string, name: string): Promise<string> =>
    requestOnce('GET', at(plan, 'configs/file', { node, name })),

  trace: (plan: PlanRef, asked: TraceRequest): Promise<TraceAnswer> =>
    request('GET', at(plan, 'trace', asked)),

  comparison: (plan: PlanRef): Promise<Comparison> => request('GET', at(plan, 'comparison')),
  compare: (plan: PlanRef): Promise<Comparison> => request('POST', at(plan, 'comparison'), {}),
  alternativeStatement: (
    plan: PlanRef,
    objective: Objective,
    name: string,
    pair?: Pair,
  ): Promise<StatementView> =>
    request('GET', at(plan, 'comparison/statement', { objective, name, ...pair })),
};
