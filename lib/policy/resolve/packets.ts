import { ALL, EMPTY } from '@/lib/packets/diagram';
import { FIELDS, type PolicyField } from '@/lib/packets/fields';
import type { PacketSet, PacketSpace } from '@/lib/packets/packet-space';
import type { FieldTest, Predicate } from '../syntax';
import type { Addressing } from './addressing';

const FIELD_ORDER = new Map(FIELDS.map((field, index) => [field, index]));

/** The packets that a predicate matches. */
export function packetsOf(
  predicate: Predicate,
  space: PacketSpace,
  addressing: Pick<Addressing, 'test'>,
): PacketSet {
  const withValues = ({ field, values, negated }: FieldTest, within: PacketSet): PacketSet => {
    const matching = space.unionAll(
      values.map((value) => {
        const hosts = addressing.test(field, value);
        return hosts === undefined
          ? space.range(field, value, within)
          : space.intersect(hosts, within);
      }),
    );
    return negated ? space.subtract(within, matching) : matching;
  };

  // Built from the last field up, a conjunction of tests makes each of its nodes only once.
  const conjunction = (parts: Predicate[]): PacketSet => {
    const tests = parts.filter((part) => part.kind === 'test');
    tests.sort((a, b) => FIELD_ORDER.get(b.field)! - FIELD_ORDER.get(a.field)!);
    let set = ALL;
    let protocol = ALL;
    for (const test of tests) {
      if (test.field !== space.lifted) set = withValues(test, set);
      protocol = space.intersect(protocol, space.having(test.field));
    }
    set = space.intersect(protocol, set);
    for (const test of tests) if (test.field === space.lifted) set = withValues(test, set);
    for (const part of parts) if (part.kind !== 'test') set = space.intersect(set, evaluate(part));
    return set;
  };

  const evaluate = (part: Predicate): PacketSet => {
    switch (part.kind) {
      case 'true':
        return ALL;
      case 'false':
        return EMPTY;
      case 'payload':
        return space.containing(part.text);
      case 'test':
        return conjunction([part]);
      case 'and':
        return conjunction(part.parts);
      case 'or':
        return space.unionAll(part.parts.map(evaluate));
      case 'not':
        return space.subtract(ALL, evaluate(part.of));
    }
  };
  return evaluate(predicate);
}

/** The predicate that replies match: sources and destinations change places. */
export function mirrored(predicate: Predicate): Predicate {
  if ('parts' in predicate) return { ...predicate, parts: predicate.parts.map(mirrored) };
  if ('of' in predicate) return { ...predicate, of: mirrored(predicate.of) };
  if (predicate.kind !== 'test') return predicate;
  const field = predicate.field.replace(/src|dst/, (side) => (side === 'src' ? 'dst' : 'src'));
  return { ...predicate, field: field as PolicyField };
}
