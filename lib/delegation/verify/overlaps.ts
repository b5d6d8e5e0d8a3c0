import { EMPTY } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import { describeExample } from '@/lib/policy/resolve/describe';
import { hostNodes } from '@/lib/topology/model';
import type { Sides } from './sides';

/** Which statements of the two sides handle some of the same packets. */
export class Overlaps {
  /** By the child's statement, the parent's. */
  readonly above: number[][];
  /** By the parent's statement, the child's, in order. */
  readonly below: number[][];
  private hosts?: number[];

  constructor(private readonly sides: Sides) {
    const { parent, child } = sides;
    this.below = parent.order.handled.map(() => []);
    const { space } = child.policy;
    const { everything } = parent.order;
    const isInside = space.includes(everything, child.order.everything);
    const only = parent.order.handled.length === 1 && [0];
    this.above = child.order.handled.map((packets, lower) => {
      const covered = isInside ? packets : space.intersect(packets, everything);
      const uppers = only && covered !== EMPTY ? only : [...parent.order.handlers(covered)];
      for (const upper of uppers) this.below[upper].push(lower);
      return uppers;
    });
  }

  packets(lower: number, upper: number): PacketSet {
    const { parent, child } = this.sides;
    return child.policy.space.intersect(child.order.handled[lower], parent.order.handled[upper]);
  }

  describe(packets: PacketSet): string {
    return describeExample(this.sides.child.policy, packets);
  }

  /** On a topology: each node that sends some of the packets, and the nodes that it sends them to. */
  pairs(packets: PacketSet): [src: number, dsts: number[]][] {
    const { space, scope } = this.sides.child.policy;
    return space.pairs(packets, (this.hosts ??= hostNodes(scope.topology!)));
  }
}

/** The first rule: the child handles exactly the parent's packets. */
export function verifyPackets({ parent, child }: Sides, overlaps: Overlaps): void {
  const { space, reporter, statements } = child.policy;
  const [given, taken] = [parent.order.everything, child.order.everything];
  const example = (packets: PacketSet, handled: PacketSet): string =>
    `for example, ${overlaps.describe(space.intersect(packets, handled))}`;

  const added = space.subtract(taken, given);
  for (const lower of child.order.handlers(added)) {
    if (reporter.isFull('error')) return;
    const { span, title } = statements[lower];
    reporter.error(
      span,
      `${title} matches packets that the parent does not hand over\n` +
        `${example(added, child.order.handled[lower])}\nnarrow its predicate`,
    );
  }
  const leftOut = space.subtract(given, taken);
  if (leftOut === EMPTY) return;
  for (const upper of parent.order.handlers(leftOut)) {
    if (reporter.isFull('error')) return;
    const near = statements[overlaps.below[upper].at(-1) ?? statements.length - 1];
    reporter.error(
      near?.span ?? { from: 0, to: 0 },
      `some packets of ${inParent(parent.policy.statements[upper])} are left out\n` +
        `${example(leftOut, parent.order.handled[upper])}\n` +
        'add a statement for them, with the path drop if they are not wanted',
    );
  }
}

export function inParent({ title }: { title: string }): string {
  return `the parent's ${title.replace(/^the (?=loop on line)/, '')}`;
}
