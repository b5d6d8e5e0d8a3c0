import { EMPTY } from '@/lib/packets/diagram';
import type { PacketSet } from '@/lib/packets/packet-space';
import type { NamedStatement, ResolvedPolicy } from '@/lib/policy/resolve';
import type { ClassBlock } from '../plan';
import { BlockCutter, type Cuts } from './blocks';
import { Constraints } from './constraints';
import type { FirstMatch } from './first-match';
import { preprocess } from './preprocess';
import { warnOfLostReplies } from './replies';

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

/** What the last classification in a packet space leaves for the next. */
export interface ClassMemory {
  order?: FirstMatch;
  cuts?: Cuts;
}

/** Gives each statement its packets, host pairs and automaton. Undefined after a reported error. */
export function classify(
  policy: ResolvedPolicy,
  memory: ClassMemory = {},
): Classification | undefined {
  const { reporter } = policy;
  const constraints = new Constraints(policy);
  const paths = policy.statements.map((statement) =>
    reporter.isFull('error') ? undefined : constraints.pathOf(statement),
  );
  const order = (memory.order = preprocess(policy, memory.order));
  if (!order || reporter.failed) return undefined;

  const whole = { from: 0, to: 0 };
  if (policy.statements.length === 0)
    reporter.warning(whole, 'this policy has no statements, so every packet is dropped');
  reporter.withinLimits(whole, () =>
    warnOfLostReplies(policy, order, (index) => paths[index]!.drops),
  );

  const cutter = new BlockCutter(policy, memory.cuts);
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
  memory.cuts = cutter.cuts;
  return { statements, constraints, packetSets: cutter.cuts.packetSets };
}
