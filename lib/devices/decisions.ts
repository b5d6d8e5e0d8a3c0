import { getOrCreate } from '@/lib/common/maps';
import type { ClassBlock, HostNumber, Plan } from '@/lib/compiler/plan';
import { EMPTY } from '@/lib/packets/diagram';
import { PacketSpace, type PacketSet } from '@/lib/packets/packet-space';
import { casesOf, ofPlainIp, type Case } from './cases';

/** Nothing matches: every packet is dropped. */
export const NO_DECISION = 0;

/** A host sends nothing to itself, so any decision will do there. */
export const ANY_DECISION = -1;

/** The part of a pair's packets that one statement handles. */
export interface Share {
  statement: number;
  packets: PacketSet;
  /** The sender, if it has a cap of its own for the statement. Such a share is no other sender's. */
  cappedSender: HostNumber | undefined;
}

/** How the packets of a pair of hosts divide among statements. Pairs that divide alike share a number. */
export class Decisions {
  readonly space: PacketSpace;
  readonly sets: readonly PacketSet[];
  private readonly all: { before: number; share: Share }[] = [];
  private readonly shares: Share[] = [];
  /** By share, the decision that has it alone; and by `extend`'s key, those that have more. */
  private readonly lone: Int32Array;
  private readonly mixed = new Map<number, number>();
  private readonly sent: { block: ClassBlock; share: number }[][];
  private readonly cases = new Map<string, Case[]>();

  constructor(plan: Plan, hostCount: number) {
    ({ space: this.space, sets: this.sets } = PacketSpace.restore(plan.packets));
    this.sent = Array.from({ length: hostCount }, () => []);
    const latest = new Int32Array(this.sets.length).fill(-1);
    plan.statements.forEach(({ blocks, caps }, statement) => {
      const isCapped = caps.length > 0 && caps[0].dst === undefined;
      for (const block of blocks) {
        const cappedSender = isCapped ? block.src : undefined;
        // Blocks are sorted by sender, so a share that is there already is the last of its packets.
        const last = this.shares[latest[block.packets]];
        if (last?.statement !== statement || last.cappedSender !== cappedSender) {
          const packets = this.sets[block.packets];
          latest[block.packets] = this.shares.push({ statement, packets, cappedSender }) - 1;
        }
        this.sent[block.src].push({ block, share: latest[block.packets] });
      }
    });
    this.lone = new Int32Array(this.shares.length);
  }

  sends(src: HostNumber): boolean {
    return this.sent[src].length > 0;
  }

  /** Whether any share of a sender's passes a test. */
  sendsAny(src: HostNumber, test: (share: Share) => boolean): boolean {
    return this.sent[src].some(({ share }) => test(this.shares[share]));
  }

  /** The decision for each destination of a sender. */
  rowOf(src: HostNumber): Int32Array {
    const row = new Int32Array(this.sent.length);
    for (const { block, share } of this.sent[src]) {
      let before = ANY_DECISION;
      let after = NO_DECISION;
      for (let dst = block.firstDst; dst <= block.lastDst; dst++) {
        if (row[dst] !== before) after = this.extend((before = row[dst]), share);
        row[dst] = after;
      }
    }
    row[src] = ANY_DECISION;
    return row;
  }

  sharesOf(decision: number): Share[] {
    if (decision <= NO_DECISION) return [];
    const { before, share } = this.all[decision - 1];
    const shares = [share];
    for (let id = before; id > NO_DECISION; id = this.all[id - 1].before)
      shares.push(this.all[id - 1].share);
    return shares;
  }

  /** Whether some packets of a share would go to another statement if they contained no text. */
  needsMark({ packets }: Share): boolean {
    const { space } = this;
    if (space.payloads.length === 0) return false;
    const untagged = ofPlainIp(space, packets);
    return !space.includes(space.headers(untagged, 'plain'), untagged);
  }

  /** The untagged IP packets that are in no share, but that a bridge, blind to payloads, would put in one. */
  unmatchedByPayload(shares: Share[]): PacketSet {
    const { space } = this;
    if (space.payloads.length === 0) return EMPTY;
    const matched = space.unionAll(shares.map(({ packets }) => ofPlainIp(space, packets)));
    return space.subtract(space.headers(matched, 'plain'), matched);
  }

  casesOf(sets: PacketSet[]): Case[] {
    return getOrCreate(this.cases, sets.join(), () => casesOf(this.space, sets));
  }

  private extend(before: number, share: number): number {
    const { all, shares, mixed } = this;
    if (before === NO_DECISION)
      return (this.lone[share] ||= all.push({ before, share: shares[share] }));
    const key = before * shares.length + share;
    if (!mixed.has(key)) mixed.set(key, all.push({ before, share: shares[share] }));
    return mixed.get(key)!;
  }
}
