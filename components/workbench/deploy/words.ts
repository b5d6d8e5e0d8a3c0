import type { Deployment, DeviceProgress, Replan } from '@/lib/api/deployments';
import type { RolloutStep } from '@/lib/deploy/rollout';
import { capitalized, formatCount } from '@/lib/common/words';
import { PARTS, type NodeChanges } from '@/lib/update/changes';
import type { Stage } from '@/lib/update/stages';
import { plural } from '@/components/ui/format';

const STEP_NAMES: Record<RolloutStep, string> = {
  preparing: 'Installing the new version',
  switching: 'Switching traffic over',
  cleaning: 'Removing the old version',
  'switching-back': 'Switching traffic back',
  'cleaning-back': 'Removing the new version',
};

const STAGE_AFTER: Record<RolloutStep, Stage> = {
  preparing: 'prepared',
  switching: 'switched',
  cleaning: 'new',
  'switching-back': 'prepared',
  'cleaning-back': 'old',
};

export const countClasses = (count: number): string => plural(count, 'class', 'classes');

export const isUnderWay = ({ state }: Deployment): boolean =>
  state === 'pending' || state === 'applying';

/** The deployer's own deployments are left out: it makes those again as the links call for them. */
export function canRollBackTo(deployment: Deployment, live: Deployment | null): boolean {
  const { state, reason, compilationId, target, endedAt } = deployment;
  const hasRun = (state === 'superseded' || state === 'withdrawn') && endedAt !== null;
  const wasAskedFor = reason === 'deploy' || reason === 'return';
  const isRunning = compilationId === live?.compilationId && target === live.target;
  return hasRun && wasAskedFor && !isRunning;
}

/** Without its `devices`, it leaves out their count. */
export function describeProgress(deployment: Deployment & { devices?: DeviceProgress[] }): string {
  const { state, step, devices = [], createdAt, endedAt } = deployment;
  if (state === 'pending') return 'Waiting for its turn';
  if (state === 'applying') {
    if (!step) return 'Getting ready';
    if (devices.length === 0) return STEP_NAMES[step];
    const done = devices.filter(({ stage }) => stage === STAGE_AFTER[step]).length;
    return `${STEP_NAMES[step]}: ${formatCount(done)} of ${plural(devices.length, 'device')}`;
  }
  if (!endedAt) return 'Stopped before its end';
  const seconds = ((Date.parse(endedAt) - Date.parse(createdAt)) / 1000).toFixed(1);
  if (state === 'failed') return `Failed after ${seconds} s`;
  return `${devices.length > 0 ? plural(devices.length, 'device') : 'Done'} in ${seconds} s`;
}

/** Until it has `failed`, its error is only the cause of an undoing that is still going on. */
export function describeError({ state, error }: Deployment): string | undefined {
  if (error === null) return undefined;
  return state === 'applying'
    ? `Being undone, because ${error}`
    : state === 'failed'
      ? capitalized(error)
      : error;
}

/** Such as `rules: 4 added, 2 removed`, for each part that changes. */
export function describeChanges(changes: NodeChanges): [part: string, tally: string][] {
  return PARTS.flatMap((part): [string, string][] => {
    const tally = changes[part];
    if (!tally) return [];
    const verbs = (['added', 'changed', 'removed'] as const).filter((verb) => tally[verb] > 0);
    return [[part, verbs.map((verb) => `${formatCount(tally[verb])} ${verb}`).join(', ')]];
  });
}

export const hasLosses = ({ cutOff, unguaranteed }: Replan): boolean => cutOff + unguaranteed > 0;

export function describeReplan({ moved, cutOff, unguaranteed }: Replan): string {
  const losses = [
    ...(cutOff > 0 ? [`${countClasses(cutOff)} cut off`] : []),
    ...(unguaranteed > 0 ? [`${plural(unguaranteed, 'guarantee')} given up`] : []),
  ];
  const moves = moved > 0 ? [`${plural(moved, 'guaranteed path')} moved`] : [];
  const cost = losses.length > 0 ? losses : ['nothing cut off or given up'];
  return capitalized([...cost, ...moves].join(', '));
}
