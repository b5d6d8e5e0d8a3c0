import { LimitExceeded } from '@/lib/common/limit';
import { formatCount } from '@/lib/common/words';
import { EMPTY } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import type { NamedStatement, ResolvedPolicy } from '@/lib/policy/resolve';
import { hostNodes } from '@/lib/topology/model';
import type { ClassBlock } from '../plan';
import { Constraints, type StatementPath } from './constraints';
import { preprocess } from './preprocess';
import { warnOfLostReplies } from './replies';

export const MAX_CLASSES = 5_000_000;

export interface ClassifiedStatement extends NamedStatement {
  drops: boolean;
  /** Whether any packet is left for it. */
  active: boolean;
  /** Empty without a topology. */
  blocks: ClassBlock[];
}

export interface Classification {
  statements: ClassifiedStatement[];
  constraints: Constraints;
  /** What ClassBlock.packets indexes. */
  packetSets: PacketSet[];
}

/** Cuts the statements' packets into blocks of classes. */
class BlockCutter {
  readonly packetSets = new Map<PacketSet, number>();
  private readonly hostNodes: number[];
  private classes = 0;

  constructor(private readonly policy: ResolvedPolicy) {
    const { topology } = policy.scope;
    this.hostNodes = topology ? hostNodes(topology) : [];
  }

  cut(handled: PacketSet, { constraint }: StatementPath): ClassBlock[] {
    const { space } = this.policy;
    const blocks: ClassBlock[] = [];
    const add = (src: number, firstDst: number, lastDst: number, set: PacketSet): void => {
      if ((this.classes += lastDst - firstDst + 1) > MAX_CLASSES) {
        throw new LimitExceeded(
          `a policy can have at most ${formatCount(MAX_CLASSES)} traffic classes, one for each statement and pair of hosts`,
        );
      }
      if (!this.packetSets.has(set)) this.packetSets.set(set, this.packetSets.size);
      const packets = this.packetSets.get(set)!;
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
}

/** Gives each statement its packets, host pairs and automaton. Undefined after a reported error. */
export function classify(policy: ResolvedPolicy): Classification | undefined {
  const { reporter } = policy;
  const constraints = new Constraints(policy);
  const paths = policy.statements.map((statement) =>
    reporter.isFull('error') ? undefined : constraints.pathOf(statement),
  );
  const order = preprocess(policy);
  if (!order || reporter.failed) return undefined;

  const whole = { from: 0, to: 0 };
  if (policy.statements.length === 0)
    reporter.warning(whole, 'this policy has no statements, so every packet is dropped');
  reporter.withinLimits(whole, () =>
    warnOfLostReplies(policy, order, (index) => paths[index]!.drops),
  );

  const cutter = new BlockCutter(policy);
  const statements: ClassifiedStatement[] = [];
  for (const [index, { name, title, span, syntax }] of policy.statements.entries()) {
    const handled = order.handled[index];
    const blocks = policy.scope.topology
      ? reporter.withinLimits(span, () => cutter.cut(handled, paths[index]!))
      : [];
    if (!blocks) return undefined;
    statements.push({
      name,
      title,
      span,
      syntax,
      blocks,
      drops: paths[index]!.drops,
      active: handled !== EMPTY,
    });
  }
  return { statements, constraints, packetSets: [...cutter.packetSets.keys()] };
}
