import type { Deployment, DeviceStatus, Drift } from '@/lib/api/deployments';
import type { NodeFault } from '@/lib/deploy/rollout';
import { type Act, audit, DEPLOYER } from './audit';
import { database, type Transaction } from './database';
import { activeDeployments } from './deployments';
import { toDeviceStatus } from './device-status';
import { CHANGES_CHANNEL } from './session';
import { pack, type Packed } from './documents';
import type { Prisma } from './generated/client';

/** What the database asks of a network's owner. */
export interface Wanted extends DeviceStatus {
  /** Oldest first. */
  active: Deployment[];
  autoRepair: boolean;
  driftRequests: number;
}

/** The network has been deleted, or has a newer owner. */
export class OwnershipLost extends Error {}

export const behindColumn = (nodes: NodeFault[]): Packed | null =>
  nodes.length > 0 ? pack(nodes) : null;

/** One deployer's time as the owner of a network. Nothing that it writes outlasts a newer claim. */
export class Ownership {
  private constructor(
    readonly networkId: string,
    readonly epoch: number,
  ) {}

  /** The caller holds the network's advisory lock. */
  static async claim(networkId: string): Promise<Ownership | undefined> {
    const [row] = await database().$queryRaw<{ epoch: number }[]>`
      INSERT INTO "DeviceStatus" ("networkId", epoch)
      SELECT id, 1 FROM "Network" WHERE id = ${networkId}::uuid FOR KEY SHARE
      ON CONFLICT ("networkId") DO UPDATE SET epoch = "DeviceStatus".epoch + 1
      RETURNING epoch`;
    return row && new Ownership(networkId, row.epoch);
  }

  async read(): Promise<Wanted> {
    const { networkId, epoch } = this;
    const [row, active] = await Promise.all([
      database().deviceStatus.findFirst({
        where: { networkId, epoch },
        include: { network: { select: { autoRepair: true } } },
      }),
      activeDeployments(networkId),
    ]);
    if (!row) throw new OwnershipLost();
    return { ...toDeviceStatus(row), ...row.network, driftRequests: row.driftRequests, active };
  }

  async readCutLinks(): Promise<number[]> {
    const { networkId } = this;
    const select = { cutLinks: true };
    const row = await database().deviceStatus.findUnique({ where: { networkId }, select });
    return row?.cutLinks ?? [];
  }

  /** As `changeNetwork`, for as long as this is the newest owner. */
  change<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return database().$transaction(async (tx) => {
      const owned = await tx.$executeRaw`
        WITH network AS MATERIALIZED (
          SELECT id FROM "Network" WHERE id = ${this.networkId}::uuid FOR NO KEY UPDATE)
        SELECT pg_notify(${CHANGES_CHANNEL}, ${this.networkId})
        FROM "DeviceStatus" s JOIN network ON network.id = s."networkId"
        WHERE epoch = ${this.epoch} FOR NO KEY UPDATE OF s`;
      if (owned === 0) throw new OwnershipLost();
      return work(tx);
    });
  }

  async audit(tx: Transaction, ...acts: Act[]): Promise<void> {
    for (const act of acts) await audit(tx, this.networkId, { ...act, actor: DEPLOYER });
  }

  async setStatus(
    tx: Transaction,
    data: Prisma.DeviceStatusUpdateManyMutationInput,
    where?: Prisma.DeviceStatusWhereInput,
  ): Promise<void> {
    await tx.deviceStatus.updateMany({ where: { ...where, networkId: this.networkId }, data });
  }

  saveDownLinks(downLinks: number[], acts: Act[]): Promise<void> {
    return this.change(async (tx) => {
      await this.setStatus(tx, { downLinks });
      await this.audit(tx, ...acts);
    });
  }

  /** `read` is called under the network's lock, so the last write is the newest. */
  saveBehind(read: () => NodeFault[], ...acts: Act[]): Promise<void> {
    return this.change(async (tx) => {
      await this.setStatus(tx, { behind: behindColumn(read()) });
      await this.audit(tx, ...acts);
    });
  }

  /** It answers the requests that had been made when it began, and is dropped if `isCurrent` denies. */
  saveDrift(
    drift: Drift,
    driftRequests: number,
    acts: Act[],
    isCurrent: () => boolean,
  ): Promise<void> {
    return this.change(async (tx) => {
      await this.audit(tx, ...acts);
      if (!isCurrent()) return;
      await this.setStatus(tx, { drift: pack(drift) });
      await this.setStatus(tx, { driftRequest: null }, { driftRequests });
    });
  }
}
