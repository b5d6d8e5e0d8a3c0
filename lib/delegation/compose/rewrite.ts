import { parseMac, parsePrefix } from '@/lib/common/addresses';
import type { Scope } from '@/lib/policy/resolve/scope';
import type { PathExpression, Predicate, SetExpression, Value } from '@/lib/policy/syntax';
import type { Topology, TopologyNode } from '@/lib/topology/model';

/** What is made here is only printed, so it has no place in a text. */
const NOWHERE = { from: 0, to: 0 };

export const ANY: PathExpression = { kind: 'any', ...NOWHERE };
export const DROP: PathExpression = { kind: 'drop', ...NOWHERE };
const ANYWHERE: PathExpression = { kind: 'star', of: ANY, ...NOWHERE };

const not = (of: PathExpression): PathExpression => ({ kind: 'not', of, ...NOWHERE });

export const isAnywhere = (path: PathExpression): boolean =>
  path.kind === 'star' && path.of.kind === 'any';

export function sequence(parts: PathExpression[]): PathExpression {
  return { kind: 'sequence', parts, ...NOWHERE };
}

export function setOf(names: string[]): SetExpression {
  const members = names.map((text): SetExpression => ({ kind: 'name', text, ...NOWHERE }));
  return members.length === 1 ? members[0] : { kind: 'members', members, ...NOWHERE };
}

/** With the policy's own sets spelled out, and each of a loop's variables under another name. */
export function inlined<Path extends PathExpression>(
  path: Path,
  scope: Scope,
  variables: ReadonlyMap<string, string> = new Map(),
): Path | SetExpression {
  const inner = <Inner extends PathExpression>(part: Inner) => inlined(part, scope, variables);
  if ('parts' in path) return { ...path, parts: path.parts.map(inner) };
  if ('members' in path) return { ...path, members: path.members.map(inner) };
  if ('of' in path) return { ...path, of: inner(path.of) };
  if (path.kind !== 'name') return path;
  if (variables.has(path.text)) return setOf([variables.get(path.text)!]);
  if (!scope.isSet(path.text)) return path;
  return setOf(scope.locations(path)!.map((node) => scope.topology!.nodes[node].name));
}

/** The paths of an expression that visit none of these nodes. The language has no `and` for paths. */
export function avoiding(path: PathExpression, names: string[]): PathExpression {
  if (names.length === 0) return path;
  const visits = sequence([ANYWHERE, setOf(names), ANYWHERE]);
  if (isAnywhere(path)) return not(visits);
  return not({ kind: 'choice', parts: [not(path), visits], ...NOWHERE });
}

export function allOf(predicates: Predicate[]): Predicate {
  const parts = predicates
    .flatMap((part) => (part.kind === 'and' ? part.parts : part))
    .filter(({ kind }) => kind !== 'true');
  return parts.length > 1 ? { kind: 'and', parts } : (parts[0] ?? { kind: 'true' });
}

export function anyOf(parts: Predicate[]): Predicate {
  return parts.length > 1 ? { kind: 'or', parts } : (parts[0] ?? { kind: 'false' });
}

/** The packets from some of `sources` to some of `destinations`. IP addresses read better, where they will do. */
export function between(
  { nodes }: Topology,
  sources: readonly number[],
  destinations: readonly number[],
  layer: 'eth' | 'ip',
): Predicate {
  const valueOf = ({ mac, ip, subnet }: TopologyNode): Value =>
    layer === 'ip'
      ? { ...parsePrefix(subnet ?? ip!)!, text: subnet ?? ip! }
      : { low: parseMac(mac!)!, high: parseMac(mac!)!, text: mac! };
  const hostCount = sources.length + destinations.length > 2 && nodes.filter(isHost).length;
  const test = (side: 'src' | 'dst', hosts: readonly number[]): Predicate => {
    if (hosts.length === hostCount) return { kind: 'true' };
    const values = hosts.map((node) => valueOf(nodes[node]));
    return { kind: 'test', field: `${layer}.${side}`, negated: false, values };
  };
  return allOf([test('src', sources), test('dst', destinations)]);
}

export const isHost = ({ kind }: TopologyNode): boolean => kind === 'host';
