import { LimitExceeded } from '@/lib/common/limit';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import { Constraints } from '@/lib/compiler/classify/constraints';
import type { FirstMatch } from '@/lib/compiler/classify/first-match';
import { preprocess } from '@/lib/compiler/classify/preprocess';
import { gatherFormula, type RateFormula } from '@/lib/compiler/localize/formula';
import type { PolicyField } from '@/lib/packets/fields';
import { PacketSpace } from '@/lib/packets/packet-space';
import { MAX_PAYLOAD_TEXTS } from '@/lib/policy/limits';
import { parsePolicy, type ParsedPolicy } from '@/lib/policy/parse';
import type { Reporter } from '@/lib/policy/reporter';
import { ResolvedPolicy } from '@/lib/policy/resolve';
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
function spaceFor(policies: ParsedPolicy[], topology: Topology | undefined): PacketSpace {
  const texts = new Set<string>();
  const values = new Map<PolicyField, Set<number>>();
  let lifted: PolicyField | undefined;
  let most = MANY_VALUES;
  const note = (atom: PredicateAtom): void => {
    if (atom.kind === 'payload') texts.add(atom.text);
    if (atom.kind !== 'test' || atom.values.length === 0 || most >= ENOUGH_VALUES) return;
    const seen = getOrCreate(values, atom.field, () => new Set()).add(atom.values[0].low);
    // On a topology, addresses are tested as the numbers of hosts, which come first as it is.
    if (seen.size > most && !(topology && ADDRESS.test(atom.field)))
      [lifted, most] = [atom.field, seen.size];
  };
  for (const item of policies.flatMap(({ items }) => items)) {
    const statements = item.kind === 'list' ? item.statements : item.kind === 'loop' ? [item] : [];
    for (const { predicate } of statements) forEachAtom(predicate, note);
  }
  if (texts.size > MAX_PAYLOAD_TEXTS) {
    const limit = formatCount(MAX_PAYLOAD_TEXTS);
    throw new LimitExceeded(
      `a policy and its parent can look for at most ${limit} different texts`,
    );
  }
  return new PacketSpace([...texts], lifted);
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
  const space = spaceFor([upper, lower], topology);
  const policy = new ResolvedPolicy(upper, topology, reporters.parent, () => ({ space }));
  const recall = () => ({ space, addressing: policy.addressing });
  const parent = sideOf(policy);
  const child = sideOf(new ResolvedPolicy(lower, topology, reporters.child, recall, policy.scope));
  return parent && child && { parent, child };
}
