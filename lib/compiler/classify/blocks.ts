import { LimitExceeded } from '@/lib/common/limit';
import { formatCount } from '@/lib/common/words';
import type { PacketSet } from '@/lib/packets/packet-space';
import type { ResolvedPolicy } from '@/lib/policy/resolve';
import { hostNodes } from '@/lib/topology/model';
import type { ClassBlock } from '../plan';
import type { StatementPath } from './constraints';

export const MAX_CLASSES = 5_000_000;

export interface Cuts {
  /** By the packets that were cut, for the statements whose pairs all share one constraint. */
  blocks: Map<PacketSet, ClassBlock[]>;
  /** What ClassBlock.packets indexes. */
  packetSets: PacketSet[];
}

/** Cuts the statements' packets into blocks of classes. */
export class BlockCutter {
  readonly cuts: Cuts = { blocks: new Map(), packetSets: [] };
  private readonly numbers = new Map<PacketSet, number>();
  private readonly hostNodes: number[];
  private classes = 0;

  constructor(
    private readonly policy: ResolvedPolicy,
    /** Made in the same space. */
    private readonly earlier?: Cuts,
  ) {
    const { topology } = policy.scope;
    this.hostNodes = topology ? hostNodes(topology) : [];
  }

  cut(handled: PacketSet, { constraint }: StatementPath): ClassBlock[] {
    if (typeof constraint !== 'number') return this.cutAnew(handled, constraint);
    const blocks = this.recall(handled, constraint) ?? this.cutAnew(handled, constraint);
    this.cuts.blocks.set(handled, blocks);
    return blocks;
  }

  /** The same packets fall into the same blocks, though sets and constraints may have new numbers. */
  private recall(handled: PacketSet, constraint: number): ClassBlock[] | undefined {
    return this.earlier?.blocks.get(handled)?.map((block) => {
      const packets = this.admit(
        block.firstDst,
        block.lastDst,
        this.earlier!.packetSets[block.packets],
      );
      const isSame = packets === block.packets && constraint === block.constraint;
      return isSame ? block : { ...block, packets, constraint };
    });
  }

  private cutAnew(handled: PacketSet, constraint: StatementPath['constraint']): ClassBlock[] {
    const { space } = this.policy;
    const blocks: ClassBlock[] = [];
    const add = (src: number, firstDst: number, lastDst: number, set: PacketSet): void => {
      const packets = this.admit(firstDst, lastDst, set);
      if (typeof constraint === 'number')
        return void blocks.push({ src, firstDst, lastDst, packets, constraint });
      for (let dst = firstDst; dst <= lastDst; dst++) {
        const own = constraint([this.hostNodes[src], this.hostNodes[dst]]);
        blocks.push({ src, firstDst: dst, lastDst: dst, packets, constraint: own });
      }
    };
    space.runs(handled, 'src.host', (firstSrc, lastSrc, sent) => {
      for (let src = firstSrc; src <= lastSrc; src++)
        space.runs(sent, 'dst.host', (first, last, set) => add(src, first, last, set));
    });
    return blocks;
  }

  /** Counts a block's classes, and gives the number of its packets. */
  private admit(firstDst: number, lastDst: number, set: PacketSet): number {
    if ((this.classes += lastDst - firstDst + 1) > MAX_CLASSES) {
      throw new LimitExceeded(
        `a policy can have at most ${formatCount(MAX_CLASSES)} traffic classes, one for each statement and pair of hosts`,
      );
    }
    if (!this.numbers.has(set)) this.numbers.set(set, this.cuts.packetSets.push(set) - 1);
    return this.numbers.get(set)!;
  }
}
