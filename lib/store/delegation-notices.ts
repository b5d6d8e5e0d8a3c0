import type { Notice } from '@/lib/api/delegations';
import type { Standing } from '@/lib/delegation/types';
import { audit } from './audit';
import type { Transaction } from './database';
import { storableMessage } from './documents';

const NOTICES_KEPT = 50;

/** Why a delegation is void, for one who may not hear of its siblings. */
export const VOID_REASON =
  "its grant does not hold under its parent's policy as that is now, so its packets stay with the parent";

export const isInForce = ({ state }: Pick<Standing, 'state'>): boolean =>
  state === 'projected' || state === 'refined';

/** Null for one that is in force. */
export function reasonOf(standing: Standing, mayReadParent: boolean): string | null {
  if (isInForce(standing)) return null;
  if (standing.state === 'void' && !mayReadParent) return VOID_REASON;
  return standing.diagnostics.find(({ severity }) => severity === 'error')?.message ?? null;
}

function news(standing: Standing, mayReadParent: boolean): string {
  const reason = reasonOf(standing, mayReadParent);
  if (standing.state === 'void') return `It is void: ${reason}`;
  if (reason === null) return 'It is in force again.';
  return `Its projection is in force in place of its refinement: ${reason}`;
}

/** Stores a notice, and an audit entry, for each that has gone out of force or come back. */
export async function tellOwners(
  tx: Transaction,
  networkId: string,
  before: Standing[],
  after: Standing[],
): Promise<void> {
  const earlier = new Map(before.map((standing) => [standing.id, standing]));
  for (const standing of after) {
    const { id: delegationId, state } = standing;
    const was = earlier.get(delegationId);
    if (!was || was.state === state || (isInForce(was) && isInForce(standing))) continue;
    const { name, notices } = await tx.delegation.findUniqueOrThrow({
      where: { id: delegationId },
      select: { name: true, notices: { orderBy: { id: 'desc' }, skip: NOTICES_KEPT - 1 } },
    });
    await tx.delegationNotice.deleteMany({ where: { id: { in: notices.map(({ id }) => id) } } });
    const text = storableMessage(news(standing, false));
    await tx.delegationNotice.createMany({ data: { delegationId, text } });
    await audit(tx, networkId, {
      action: `delegation.${isInForce(standing) ? 'restored' : state}`,
      text: `The delegation ${name} has changed. ${news(standing, true).split('\n')[0]}`,
    });
  }
}

/** Newest first. */
export async function listNotices(tx: Transaction, delegationId: string): Promise<Notice[]> {
  const rows = await tx.delegationNotice.findMany({
    where: { delegationId },
    orderBy: { id: 'desc' },
  });
  return rows.map(({ id, at, text }) => ({ id, at: at.toISOString(), text }));
}
