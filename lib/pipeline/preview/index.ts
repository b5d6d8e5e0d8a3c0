import type { Plan } from '@/lib/compiler/plan';
import { needsOf } from '@/lib/devices/device-limits';
import type { Topology } from '@/lib/topology/model';
import { renumber } from '@/lib/update/renumber';
import { stageUpdate, type Update } from '@/lib/update/stages';
import { NOTHING, type Version } from '@/lib/update/version';
import { classChanges } from './class-changes';
import { PlanClasses } from './classes';
import type { LimitPassed, UpdatePreview } from './report';

export interface PlannedVersion extends Version {
  plan: Plan;
}

const NO_PLAN: Plan = {
  version: 1,
  packets: { payloads: [], nodes: [], roots: [] },
  constraints: [],
  statements: [],
  trees: {},
};

function limitsPassed({ nodes }: Update, topology: Topology): LimitPassed[] {
  const limitsOf = new Map(topology.nodes.map(({ name, limits }) => [name, limits]));
  return nodes.flatMap(({ node, states }) => {
    const limits = limitsOf.get(node);
    if (!limits) return [];
    const held = [states.prepared, states.switched].map(({ bridge, host }) =>
      needsOf(bridge, host),
    );
    return (['rules', 'queues'] as const).flatMap((kind) => {
      const [needs, limit = Infinity] = [Math.max(...held.map((one) => one[kind])), limits[kind]];
      return needs > limit ? { node, kind, needs, limit } : [];
    });
  });
}

/**
 * What deploying `next`, as it was compiled, would do to what is running, if anything is. A target that
 * `rebuilds` starts from empty devices.
 */
export function previewUpdate(
  running: PlannedVersion | undefined,
  next: PlannedVersion,
  rebuilds = false,
): UpdatePreview {
  const old = running ?? { ...NOTHING, plan: NO_PLAN };
  const held = rebuilds ? NOTHING : old;
  const update = stageUpdate(held, renumber(held, next));
  const [before, after] = [old, next].map(({ plan, topology }) => new PlanClasses(plan, topology));
  return {
    devices: update.nodes.map(({ node, changes }) => ({ node, changes })),
    interrupted: update.interrupted,
    overLimit: limitsPassed(update, next.topology),
    ...classChanges(before, after),
  };
}
