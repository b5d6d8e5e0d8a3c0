import { AsyncLocalStorage } from 'node:async_hooks';
import { type AuditEntry, PAGE_SIZE } from '@/lib/api/deployments';
import { notFound } from '@/lib/api/failure';
import { database, type Transaction } from './database';
import { storableMessage } from './documents';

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

/** A page, newest first. `next` is the `before` of the page after it. */
export async function listAudit(
  networkId: string,
  before?: number,
): Promise<{ entries: AuditEntry[]; next: number | null }> {
  const network = await database().network.findUnique({
    where: { id: networkId },
    select: {
      audit: {
        where: { id: { lt: before } },
        orderBy: { id: 'desc' },
        take: PAGE_SIZE + 1,
        omit: { networkId: true },
      },
    },
  });
  if (!network) throw notFound('network');
  const entries = network.audit
    .slice(0, PAGE_SIZE)
    .map((row) => ({ ...row, at: row.at.toISOString() }));
  return { entries, next: network.audit.length > PAGE_SIZE ? entries.at(-1)!.id : null };
}
