import { MAX_DELEGATION_DEPTH, MAX_DELEGATIONS, MAX_REFINED_LENGTH } from '@/lib/api/delegations';
import { ApiFailure, notFound } from '@/lib/api/failure';
import { formatCount } from '@/lib/common/words';
import type { StoredDelegation } from '@/lib/store/delegations';
import type { Change } from '@/lib/store/proposals';

type Of<Kind extends Change['kind']> = Extract<Change, { kind: Kind }>;

/** The delegation as a change would leave it. It throws if the tree has no room for the change. */
export function applyChange(
  all: StoredDelegation[],
  change: Change,
  changedIn: number,
): StoredDelegation {
  if (change.kind === 'create') return create(all, change, changedIn);
  const before = all.find(({ id }) => id === change.id);
  if (!before) throw notFound('delegation');
  if (change.kind === 'refine') return refine(all, before, change, changedIn);
  return Object.keys(change.grant).length > 0 ? { ...before, ...change.grant, changedIn } : before;
}

function create(all: StoredDelegation[], change: Of<'create'>, changedIn: number) {
  const { id, parentId, name, grant } = change;
  const depths = new Map<string | null, number>([[null, 0]]);
  for (const one of all) depths.set(one.id, depths.get(one.parentId)! + 1);
  const depth = depths.get(parentId);
  if (depth === undefined) throw notFound('delegation');
  if (depth >= MAX_DELEGATION_DEPTH) {
    const message = `Delegations go at most ${MAX_DELEGATION_DEPTH} deep. Delegate from higher up.`;
    throw new ApiFailure('conflict', message);
  }
  if (all.length >= MAX_DELEGATIONS) {
    const message = `A network has at most ${MAX_DELEGATIONS} delegations. Remove one first.`;
    throw new ApiFailure('conflict', message);
  }
  if (all.some((one) => one.name === name)) {
    throw new ApiFailure('conflict', `The name ${name} is taken in this network. Choose another.`);
  }
  return { id, parentId, name, ...grant, refinement: null, revision: 0, changedIn };
}

/** Sending what is already the newest is no conflict, so that a lost answer can be asked again. */
function refine(
  all: StoredDelegation[],
  before: StoredDelegation,
  { text, baseRevision }: Of<'refine'>,
  changedIn: number,
) {
  if (text === before.refinement) return { ...before, changedIn };
  if (baseRevision !== before.revision) {
    throw new ApiFailure(
      'conflict',
      `The refinement is at revision ${before.revision}, and this edit was made to revision ` +
        `${baseRevision}. Load the newest, and make the edit again.`,
    );
  }
  const others = all.filter((one) => one !== before);
  const length = others.reduce((sum, { refinement }) => sum + (refinement?.length ?? 0), 0);
  if (length + (text?.length ?? 0) > MAX_REFINED_LENGTH) {
    const most = formatCount(MAX_REFINED_LENGTH);
    const message = `A network's refinements hold at most ${most} characters together. Shorten this one.`;
    throw new ApiFailure('too_large', message);
  }
  return { ...before, refinement: text, revision: before.revision + 1, changedIn };
}
