import { notFound } from '@/lib/api/failure';
import type { Alert } from '@/lib/api/telemetry';
import { database, type Transaction } from './database';
import { pack, unpack, type Packed } from './documents';

const MAX_CLEARED_ALERTS = 200;

export type AlertFacts = Omit<Alert, 'id' | 'raisedAt' | 'clearedAt'>;

interface Row {
  id: number;
  raisedAt: Date;
  clearedAt: Date | null;
  document: Packed;
}

const alertOf = ({ id, raisedAt, clearedAt, document }: Row): Alert => ({
  id,
  ...unpack<AlertFacts>(document),
  raisedAt: raisedAt.toISOString(),
  clearedAt: clearedAt?.toISOString() ?? null,
});

/** Those that are open, and then those that ended last. */
export async function listAlerts(networkId: string): Promise<Alert[]> {
  const network = await database().network.findUnique({
    where: { id: networkId },
    select: {
      alerts: { orderBy: [{ clearedAt: { sort: 'desc', nulls: 'first' } }, { id: 'desc' }] },
    },
  });
  if (!network) throw notFound('network');
  return network.alerts.map(alertOf);
}

export async function raiseAlerts(networkId: string, facts: AlertFacts[]): Promise<Alert[]> {
  if (facts.length === 0) return [];
  const data = facts.map((each) => ({ networkId, document: pack(each) }));
  return (await database().alert.createManyAndReturn({ data })).map(alertOf);
}

/** With no `ids`, all that are open. */
export async function clearAlerts(
  networkId: string,
  ids?: number[],
  tx: Transaction = database(),
): Promise<Alert[]> {
  if (ids?.length === 0) return [];
  const rows = await tx.alert.updateManyAndReturn({
    where: { networkId, clearedAt: null, id: { in: ids } },
    data: { clearedAt: new Date() },
  });
  await tx.$executeRaw`
    DELETE FROM "Alert" WHERE id IN (
      SELECT id FROM "Alert" WHERE "networkId" = ${networkId}::uuid AND "clearedAt" IS NOT NULL
      ORDER BY "clearedAt" DESC, id DESC OFFSET ${MAX_CLEARED_ALERTS})`;
  return rows.map(alertOf);
}
