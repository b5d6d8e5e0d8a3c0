import { getOrCreate } from '@/lib/common/maps';
import { Constraints } from '@/lib/compiler/classify/constraints';
import type { FirstMatch } from '@/lib/compiler/classify/first-match';
import { preprocess } from '@/lib/compiler/classify/preprocess';
import { gatherFormula, type RateFormula } from '@/lib/compiler/localize/formula';
import type { PolicyField } from '@/lib/packets/fields';
import { PacketSpace } from '@/lib/packets/packet-space';
import { parsePolicy, type ParsedPolicy } from '@/lib/policy/parse';
import type { Reporter } from '@/lib/policy/reporter';
import { ResolvedPolicy, type PacketMemory } from '@/lib/policy/resolve';
import { forEachAtom, type PredicateAtom } from '@/lib/policy/syntax';
import type { Topology } from '@/lib/topology/model';

/** The parent or the child. The two share their packet space, and their numbers for locations. */
export interface Side {
  policy: ResolvedPolicy;
  order: FirstMatch;
  constraints: Constraints;
  formula: RateFormula;
}

export interface Sides {
  parent: Side;
  child: Side;
}

const MANY_VALUES = 16;
const ENOUGH_VALUES = 256;
const ADDRESS = /^(eth|ip)\.(src|dst)/;

/** A refinement mostly cuts its parent by one field, which is lifted so that the parts share the rest. */
function busiestField(
  { items }: ParsedPolicy,
  topology: Topology | undefined,
): PolicyField | undefined {
  const values = new Map<PolicyField, Set<number>>();
  let busiest: PolicyField | undefined;
  let most = MANY_VALUES;
  const note = (atom: PredicateAtom): void => {
    if (atom.kind !== 'test' || atom.values.length === 0) return;
    // On a topology, addresses are tested as the numbers of hosts, which come first as it is.
    if (topology && ADDRESS.test(atom.field)) return;
    const { size } = getOrCreate(values, atom.field, () => new Set()).add(atom.values[0].low);
    if (size > most) [busiest, most] = [atom.field, size];
  };
  for (const item of items) {
    for (const { predicate } of item.kind === 'list' ? item.statements : []) {
      if (most >= ENOUGH_VALUES) return busiest;
      forEachAtom(predicate, note);
    }
  }
  return busiest;
}

function sideOf(policy: ResolvedPolicy): Side | undefined {
  const order = preprocess(policy);
  const formula = gatherFormula(policy);
  for (const statement of policy.reporter.failed ? [] : policy.statements) {
    if (statement.syntax.kind === 'loop' && policy.packets(statement) === undefined)
      policy.reporter.error(statement.span, 'only a topology can tell the pairs of this loop');
  }
  return order && { policy, order, formula, constraints: new Constraints(policy) };
}

/** Undefined after a fault in either text, which its reporter has. */
export function readSides(
  reporters: Record<keyof Sides, Reporter>,
  topology: Topology | undefined,
): Sides | undefined {
  const [upper, lower] = [reporters.parent, reporters.child].map((one) =>
    parsePolicy(one, undefined, 'shared paths'),
  );
  // Both policies add their texts before any set of packets is made.
  const texts: string[] = [];
  const space = new PacketSpace(texts, busiestField(lower, topology));
  const resolve = (syntax: ParsedPolicy, reporter: Reporter, like?: ResolvedPolicy) => {
    const recall = (own: string[]): PacketMemory => {
      texts.push(...own.filter((text) => !texts.includes(text)));
      return { space, addressing: like?.addressing };
    };
    return new ResolvedPolicy(syntax, topology, reporter, recall, like?.scope);
  };
  const first = resolve(upper, reporters.parent);
  const [parent, child] = [first, resolve(lower, reporters.child, first)].map(sideOf);
  return parent && child && { parent, child };
}
