import { PrismaPg } from '@prisma/adapter-pg';
import { notFound } from '@/lib/api/failure';
import { createPool, LEASE_MS } from './connection';
import { type Prisma, PrismaClient } from './generated/client';
import { CHANGES_CHANNEL } from './session';

export type Transaction = Prisma.TransactionClient;

const POOL = {
  idle_in_transaction_session_timeout: LEASE_MS,
  // Frees the connections to a database that has vanished without closing them.
  query_timeout: 120_000,
};

// Next.js loads this module once for each bundle and each hot reload. They share one pool.
// Each bundle has its own Prisma, so a query must hold no `Prisma.sql` part: another's would misread it.
const shared = globalThis as { merlinDatabase?: PrismaClient };

/** The database at DATABASE_URL, which `merlin serve` sets for its processes. */
export function database(): PrismaClient {
  return (shared.merlinDatabase ??= new PrismaClient({
    adapter: new PrismaPg(createPool(process.env.DATABASE_URL!, POOL)),
    // The other formats quote a query's values, which would then be logged.
    errorFormat: 'minimal',
    transactionOptions: { maxWait: 10_000, timeout: 60_000 },
  }));
}

interface NewestRevisions {
  topologyRevision: number;
  policyRevision: number;
}

/** Changes to one network happen one at a time, and every process hears of each as it commits. */
export function changeNetwork<T>(
  networkId: string,
  change: (tx: Transaction, newest: NewestRevisions) => Promise<T>,
): Promise<T> {
  return database().$transaction(async (tx) => {
    const [newest] = await tx.$queryRaw<NewestRevisions[]>`
      SELECT "topologyRevision", "policyRevision" FROM "Network",
        pg_notify(${CHANGES_CHANNEL}, ${networkId})
      WHERE id = ${networkId}::uuid FOR NO KEY UPDATE OF "Network"`;
    if (!newest) throw notFound('network');
    return change(tx, newest);
  });
}

/** Records a job's news. It is false if nothing matched: the user got there first. */
export function recordIfCurrent(
  networkId: string,
  update: (tx: Transaction) => Promise<{ count: number }>,
): Promise<boolean> {
  return database().$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Network" WHERE id = ${networkId}::uuid FOR NO KEY UPDATE`;
    const { count } = await update(tx);
    if (count > 0) await announce(tx, networkId);
    return count > 0;
  });
}

/** Tells every process of a change once that commits. */
export async function announce(tx: Transaction, networkId: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${CHANGES_CHANNEL}, ${networkId})`;
}
