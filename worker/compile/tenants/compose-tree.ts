import type { Diagnostic } from '@/lib/common/diagnostic';
import { compose } from '@/lib/delegation/compose';
import type { Standing } from '@/lib/delegation/types';
import type { SetAside, StoredComposition } from '@/lib/store/compositions';
import type { Tenancy } from '@/lib/store/delegation-trees';
import type { Topology } from '@/lib/topology/model';

export interface Tenants extends Tenancy {
  setAside: SetAside[];
}

export interface ComposeTask extends Tenants {
  policy: string;
  topology: Topology;
}

const unfit = (part: SetAside['part']): Diagnostic => ({
  severity: 'error',
  message:
    `the network cannot be compiled with this ${part}, beside what it has promised already\n` +
    'lower its guarantees, or allow more paths',
});

const VOID = { state: 'void', projection: null, capBps: null, guaranteeBps: 0 } as const;
const PARENT_IS_VOID: Diagnostic = { severity: 'error', message: 'its parent is void' };

/** Composes without what has been set aside, and says so in the standings. */
export function composeTree(task: ComposeTask): StoredComposition | undefined {
  const { policy, topology, delegations, treeVersion } = task;
  const changedIn = new Map(delegations.map((one) => [one.id, one.changedIn]));
  const setAside = task.setAside.filter((one) => changedIn.get(one.id) === one.changedIn);
  const idsOf = (part: SetAside['part']) =>
    new Set(setAside.flatMap((one) => (one.part === part ? one.id : [])));
  const [grants, refinements] = [idsOf('grant'), idsOf('refinement')];

  const kept = new Set<string | null>([null]);
  const composed = delegations
    .filter(({ id, parentId }) => kept.has(parentId) && !grants.has(id) && kept.add(id))
    .map((one) => (refinements.has(one.id) ? { ...one, refinement: null } : one));
  const composition = compose(policy, topology, composed);
  if (!composition) return undefined;

  const known = new Map(composition.standings.map((standing) => [standing.id, standing]));
  const standings = delegations.map(({ id, parentId }): Standing => {
    const standing = known.get(id);
    if (!standing)
      return { id, ...VOID, diagnostics: [kept.has(parentId) ? unfit('grant') : PARENT_IS_VOID] };
    if (standing.state === 'void' || !refinements.has(id)) return standing;
    return { ...standing, state: 'fallen-back', diagnostics: [unfit('refinement')] };
  });
  return { ...composition, standings, treeVersion, setAside };
}
