import type { DeviceStatus } from '@/lib/api/deployments';
import { database, type Transaction } from './database';
import { unpack } from './documents';

export async function getDeviceStatus(
  networkId: string,
  tx: Transaction = database(),
): Promise<DeviceStatus> {
  const row = await tx.deviceStatus.findUnique({ where: { networkId } });
  return {
    downLinks: row?.downLinks ?? [],
    cutLinks: row?.cutLinks ?? [],
    behind: row?.behind ? unpack(row.behind) : [],
    drift: row?.drift ? unpack(row.drift) : null,
    driftRequest: row?.driftRequest ?? null,
  };
}
