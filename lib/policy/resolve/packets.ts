import { ALL, EMPTY } from '@/lib/packets/diagram';
import { FIELDS, type PolicyField } from '@/lib/packets/fields';
import type { PacketSet, PacketSpace } from '@/lib/packets/packet-space';
import type { FieldTest, Predicate } from '../syntax';
import type { Addressing } from './addressing';

const FIELD_ORDER = new Map(FIELDS.map((field, index) => [field, index]));

const byLastField = (a: FieldTest, b: FieldTest): number =>
  FIELD_ORDER.get(b.field)! - FIELD_ORDER.get(a.field)!;

/** Gives the packets that predicates match. */
export class Matcher {
  /** The last conjunction but for its tests of the lifted field. Neighbours often share that. */
  private last: { tests: FieldTest[]; set: PacketSet } = { tests: [], set: ALL };

  constructor(
    private readonly space: PacketSpace,
    private readonly addressing: Pick<Addressing, 'test'>,
  ) {}

  packetsOf(predicate: Predicate): PacketSet {
    const { space } = this;
    switch (predicate.kind) {
      case 'true':
        return ALL;
      case 'false':
        return EMPTY;
      case 'payload':
        return space.containing(predicate.text);
      case 'test':
        return this.conjunction([predicate]);
      case 'and':
        return this.conjunction(predicate.parts);
      case 'or':
        return space.unionAll(predicate.parts.map((part) => this.packetsOf(part)));
      case 'not':
        return space.subtract(ALL, this.packetsOf(predicate.of));
    }
  }

  private conjunction(parts: Predicate[]): PacketSet {
    const { space } = this;
    const tests = parts.filter((part) => part.kind === 'test');
    const isAsLast = (test: FieldTest, at: number): boolean => {
      const other = this.last.tests[at];
      return test === other || (test.field === space.lifted && other.field === space.lifted);
    };
    if (tests.length !== this.last.tests.length || !tests.every(isAsLast))
      this.last = { tests, set: this.withoutLifted(tests) };
    let { set } = this.last;
    for (const test of tests) if (test.field === space.lifted) set = this.withValues(test, set);
    for (const part of parts)
      if (part.kind !== 'test') set = space.intersect(set, this.packetsOf(part));
    return set;
  }

  /** Built from the last field up, a conjunction of tests makes each of its nodes only once. */
  private withoutLifted(tests: FieldTest[]): PacketSet {
    const { space } = this;
    let set = ALL;
    let protocol = ALL;
    for (const test of tests.toSorted(byLastField)) {
      if (test.field !== space.lifted) set = this.withValues(test, set);
      protocol = space.intersect(protocol, space.having(test.field));
    }
    return space.intersect(protocol, set);
  }

  private withValues({ field, values, negated }: FieldTest, within: PacketSet): PacketSet {
    const { space, addressing } = this;
    const matching = space.unionAll(
      values.map((value) => {
        const hosts = addressing.test(field, value);
        return hosts === undefined
          ? space.range(field, value, within)
          : space.intersect(hosts, within);
      }),
    );
    return negated ? space.subtract(within, matching) : matching;
  }
}

/** The packets that one predicate matches. */
export function packetsOf(
  predicate: Predicate,
  space: PacketSpace,
  addressing: Pick<Addressing, 'test'>,
): PacketSet {
  return new Matcher(space, addressing).packetsOf(predicate);
}

/** The predicate that replies match: sources and destinations change places. */
export function mirrored(predicate: Predicate): Predicate {
  if ('parts' in predicate) return { ...predicate, parts: predicate.parts.map(mirrored) };
  if ('of' in predicate) return { ...predicate, of: mirrored(predicate.of) };
  if (predicate.kind !== 'test') return predicate;
  const field = predicate.field.replace(/src|dst/, (side) => (side === 'src' ? 'dst' : 'src'));
  return { ...predicate, field: field as PolicyField };
}
