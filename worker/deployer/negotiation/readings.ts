import { measuredDemand } from '@/lib/delegation/negotiate/demand';
import type { Agenda } from '@/lib/delegation/negotiate/types';
import { senderKey, senderLoads } from '@/lib/deploy/telemetry/sender-loads';
import type { Measured } from '@/lib/deploy/telemetry/types';
import type { Observed } from '../telemetry';

export interface Reading {
  /** What was installed when it was taken. */
  capBps: number;
  usedBps: Measured;
  demandBps: Measured;
}

/** What the last sample says of each sender. */
export class Readings {
  private bySender = new Map<string, Reading>();
  private heard: ReadonlyMap<string, unknown> | undefined;

  of(statement: string, src: string): Reading | undefined {
    return this.bySender.get(senderKey(statement, src));
  }

  isSilent(node: string): boolean {
    return this.heard !== undefined && !this.heard.has(node);
  }

  take({ layout, measurement }: Observed, senders: Agenda['senders']): void {
    const loads = senderLoads(layout, measurement.loads);
    const fresh = new Map<string, Reading>();
    for (const [statement, all] of senders) {
      for (const { src, capBps } of all) {
        const key = senderKey(statement, src);
        // One with no meter has a cap of 0, or is cut off.
        const load = loads.get(key) ?? { offeredBps: 0, meteredBps: 0, usedBps: 0 };
        const earlierBps = this.bySender.get(key)?.capBps ?? capBps;
        const { offeredBps, usedBps } = load;
        const demandBps =
          offeredBps === null
            ? null
            : measuredDemand({ offeredBps, meteredBps: load.meteredBps ?? 0 }, earlierBps, capBps);
        fresh.set(key, { capBps, usedBps, demandBps });
      }
    }
    this.bySender = fresh;
    this.heard = measurement.loads.nodes;
  }
}
