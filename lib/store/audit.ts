import { AsyncLocalStorage } from 'node:async_hooks';
import type { AuditEntry } from '@/lib/api/deployments';
import { notFound } from '@/lib/api/failure';
import type { Page, PageRequest } from '@/lib/api/paging';
import { database, type Transaction } from './database';
import { storableMessage } from './documents';
import { NUMBER_KEY, pager } from './pages';

/** The actor of what the deployer does unasked. */
export const DEPLOYER = 'deployer';

// Next.js may load this module once for each bundle.
const shared = globalThis as { merlinActor?: AsyncLocalStorage<string> };
const actors = (shared.merlinActor ??= new AsyncLocalStorage());

/** Whatever the work stores is put down to this actor. */
export function actAs<T>(actor: string, work: () => T): T {
  return actors.run(actor, work);
}

/** The email of whoever is making the request in hand. What no one asked for is the deployer's. */
export function currentActor(): string {
  return actors.getStore() ?? DEPLOYER;
}

export type Act = Pick<AuditEntry, 'action' | 'text'> & { actor?: string; deploymentId?: string };

/** Call it in the transaction of the act itself, so that neither is stored without the other. */
export async function audit(tx: Transaction, networkId: string, act: Act): Promise<void> {
  const { action, deploymentId, actor = currentActor() } = act;
  const text = storableMessage(act.text);
  await tx.auditEntry.createMany({ data: { networkId, actor, action, text, deploymentId } });
}

/** Newest first. */
export async function listAudit(
  networkId: string,
  request: PageRequest = {},
): Promise<Page<'entries', AuditEntry>> {
  const { after, take, cut } = pager(NUMBER_KEY, request);
  const network = await database().network.findUnique({
    where: { id: networkId },
    select: {
      audit: {
        where: { id: { lt: after } },
        orderBy: { id: 'desc' },
        take,
        omit: { networkId: true },
      },
    },
  });
  if (!network) throw notFound('network');
  const { rows, next } = cut(network.audit, ({ id }) => id);
  return { entries: rows.map((row) => ({ ...row, at: row.at.toISOString() })), next };
}
