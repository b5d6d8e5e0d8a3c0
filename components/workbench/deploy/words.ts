import type { Deployment, Replan } from '@/lib/api/deployments';
import type { RolloutStep } from '@/lib/deploy/rollout';
import { formatCount } from '@/lib/common/words';
import { PARTS, type NodeChanges } from '@/lib/update/changes';
import { plural } from '@/components/ui/format';

export const STEP_NAMES: Record<RolloutStep, string> = {
  preparing: 'Installing the new version',
  switching: 'Switching traffic over',
  cleaning: 'Removing the old version',
  'switching-back': 'Switching traffic back',
  'cleaning-back': 'Removing the new version',
};

export const countClasses = (count: number): string => plural(count, 'class', 'classes');

export const isUnderWay = ({ state }: Deployment): boolean =>
  state === 'pending' || state === 'applying';

export const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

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
  return capitalize([...cost, ...moves].join(', '));
}
