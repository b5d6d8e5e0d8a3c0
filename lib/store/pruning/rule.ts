// Which of a network's compilations and deployments are kept. docs/data.md states the same rule.
import type { Deployment } from '@/lib/api/deployments';
import { ACTIVE } from '../deployments';

export interface Limits {
  /** Of the compilations that operators asked for. */
  compilations: number;
  /** Of the ended failovers and recoveries, and as many of the ended deployments for tenants. */
  automatic: number;
  /** So that whoever has just compiled can still deploy, however many others have compiled since. */
  graceMs: number;
}

export const LIMITS: Limits = { compilations: 20, automatic: 100, graceMs: 3600_000 };

/** Each list is newest first. */
export interface History {
  compilations: {
    id: string;
    keptFrom: string | null;
    forTenants: boolean;
    /** It, or a study of it, is queued or running. */
    isBusy: boolean;
    ageMs: number;
  }[];
  deployments: (Pick<Deployment, 'id' | 'compilationId' | 'reason' | 'state'> & {
    replanId: string | null;
  })[];
}

type Run = History['deployments'][number];

export interface Surplus {
  compilations: string[];
  deployments: string[];
}

export function surplusOf({ compilations, deployments }: History, limits: Limits): Surplus {
  const byId = new Map(compilations.map((compilation) => [compilation.id, compilation]));
  // A replan or a tenants' compilation stays and goes with the deployment that it was made for,
  // since only that tells it from an operator's. Of several deployments, that is the oldest.
  const madeFor = new Map<string, Run>();
  for (const run of deployments) {
    if (byId.get(run.compilationId)!.forTenants) madeFor.set(run.compilationId, run);
  }
  for (const run of deployments) if (run.replanId) madeFor.set(run.replanId, run);
  const isOperators = (id: string) => !madeFor.has(id) && !byId.get(id)!.forTenants;
  const isActive = ({ state }: Run) => ACTIVE.includes(state);

  const ended = deployments.filter((run) => !isActive(run));
  const failovers = ended.filter(({ reason }) => reason === 'failure' || reason === 'recovery');
  const tenants = ended.filter(
    (run) =>
      run.reason === 'deploy' &&
      byId.get(run.compilationId)!.forTenants &&
      madeFor.get(run.compilationId) === run,
  );
  const oldRuns = new Set([failovers, tenants].flatMap((runs) => runs.slice(limits.automatic)));

  const kept = new Set<string>();
  const keep = (...ids: (string | null)[]) => ids.forEach((id) => id && kept.add(id));
  for (const run of deployments) {
    if (oldRuns.has(run)) continue;
    const own = run.replanId ? [run.compilationId, run.replanId] : [run.compilationId];
    keep(...own);
    if (isActive(run)) keep(...own.map((id) => byId.get(id)!.keptFrom));
  }
  for (const { id, isBusy, ageMs } of compilations) {
    if (isBusy || (ageMs < limits.graceMs && !madeFor.has(id))) keep(id);
  }
  const asked = compilations.filter(({ id }) => isOperators(id));
  for (const { id } of asked.slice(0, limits.compilations)) keep(id);

  // The loop also meets what it adds. Automatic compilations each keep the paths of the one before,
  // in a chain without end, so those links are not followed.
  for (const id of kept) {
    if (isOperators(id)) keep(byId.get(id)!.keptFrom);
    const run = madeFor.get(id);
    if (run && oldRuns.delete(run)) keep(run.compilationId, run.replanId);
  }
  return {
    compilations: compilations.flatMap(({ id }) => (kept.has(id) ? [] : id)),
    deployments: Array.from(oldRuns, ({ id }) => id),
  };
}
