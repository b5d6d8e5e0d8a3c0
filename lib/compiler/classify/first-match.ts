import { EMPTY } from '@/lib/packets/diagram';
import type { PacketSet, PacketSpace } from '@/lib/packets/packet-space';

/** Statements in order, where the first that matches a packet handles it. */
export class FirstMatch {
  /** What each statement matches by itself. */
  readonly matched: PacketSet[] = [];
  /** What is left for each statement. These sets are disjoint. */
  readonly handled: PacketSet[] = [];
  /** Entry i is all that the statements before i match. */
  private readonly covered: PacketSet[] = [EMPTY];

  constructor(private readonly space: PacketSpace) {}

  get everything(): PacketSet {
    return this.covered.at(-1)!;
  }

  /** `earlier` is an order in the same space, which may have taken this very step. */
  add(packets: PacketSet, earlier?: FirstMatch): void {
    const { space, everything } = this;
    const at = this.matched.push(packets) - 1;
    const isKnown = earlier?.matched[at] === packets && earlier.covered[at] === everything;
    this.handled.push(isKnown ? earlier.handled[at] : space.subtract(packets, everything));
    this.covered.push(isKnown ? earlier.covered[at + 1] : space.union(everything, packets));
  }

  /** Whether everything that the statements before this one match lies inside it. */
  enclosesAllBefore(statement: number): boolean {
    return this.covered[statement + 1] === this.matched[statement];
  }

  /** The earlier statements that handle some of this one's packets, found one at a time. */
  takers(statement: number): Generator<number> {
    const taken = this.space.subtract(this.matched[statement], this.handled[statement]);
    return this.handlersOf(taken, statement - 1);
  }

  /** The statements that handle some of these packets, which all lie in `everything`, found one at a time. */
  handlers(covered: PacketSet): Generator<number> {
    return this.handlersOf(covered, this.handled.length - 1);
  }

  /** Statements up to `latest` handle all the packets. */
  private *handlersOf(packets: PacketSet, latest: number): Generator<number> {
    const { space } = this;
    while (packets !== EMPTY) {
      const packet = space.leastMember(packets);
      let first = 0;
      for (let last = latest; first < last;) {
        const middle = (first + last) >> 1;
        if (space.hasMember(this.covered[middle + 1], packet)) last = middle;
        else first = middle + 1;
      }
      yield first;
      packets = space.subtract(packets, this.handled[first]);
    }
  }
}
