import { getOrCreate, groupBy } from '@/lib/common/maps';
import type { HostNumber, Plan } from '@/lib/compiler/plan';
import { ofPlainIp } from '@/lib/devices/cases';
import { ALL, EMPTY } from '@/lib/packets/diagram';
import { PacketSpace, type PacketSet, type StoredSets } from '@/lib/packets/packet-space';

/** The stored sets in a space that has their payload texts, and maybe others. */
function restoreInto(space: PacketSpace, stored: StoredSets): PacketSet[] {
  const { space: own, sets } = PacketSpace.restore(stored);
  const copies = new Map([EMPTY, ALL].map((terminal) => [terminal, terminal]));
  const copy = (set: PacketSet): PacketSet =>
    getOrCreate(copies, set, () => {
      const variable = own.variable(set);
      const [absent, present] = [0, 1].map((bit) => copy(own.branch(set, variable, bit)));
      const text = own.firstText([set])?.text;
      if (text === undefined) return space.node(variable, absent, present);
      const holds = ofPlainIp(space, space.containing(text));
      return space.union(space.intersect(present, holds), space.subtract(absent, holds));
    });
  return sets.map(copy);
}

/** The packets of two plans in one space, where equal sets have equal numbers. */
export class PacketComparison {
  /** By ClassBlock.packets. */
  readonly before: PacketSet[];
  readonly after: PacketSet[];
  private readonly space: PacketSpace;
  private readonly sent: Map<HostNumber, Plan['statements'][number]['blocks']>;
  /** By sender and receiver. */
  private readonly carried = new Map<HostNumber, PacketSet[]>();

  constructor(before: Plan, after: Plan) {
    this.space = new PacketSpace([
      ...new Set([...before.packets.payloads, ...after.packets.payloads]),
    ]);
    this.before = restoreInto(this.space, before.packets);
    this.after = restoreInto(this.space, after.packets);
    const blocks = after.statements.flatMap(({ drops, blocks }) => (drops ? [] : blocks));
    this.sent = groupBy(blocks, ({ src }) => src);
  }

  /** Whether the later plan carries all these packets between two of its hosts, by any statements. */
  staysCarried(set: PacketSet, src: HostNumber, dst: HostNumber): boolean {
    const row = getOrCreate(this.carried, src, () => {
      const sets: PacketSet[] = [];
      for (const { firstDst, lastDst, packets } of this.sent.get(src) ?? []) {
        for (let to = firstDst; to <= lastDst; to++)
          sets[to] = this.space.union(sets[to] ?? EMPTY, this.after[packets]);
      }
      return sets;
    });
    return this.space.includes(row[dst] ?? EMPTY, set);
  }
}
