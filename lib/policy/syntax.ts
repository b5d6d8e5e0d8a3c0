import type { Interval } from '@/lib/common/addresses';
import type { PolicyField } from '@/lib/packets/fields';

/** Offsets into the policy's text; `to` is just past the end. */
export interface Span {
  from: number;
  to: number;
}

export interface Name extends Span {
  text: string;
}

/** One value, prefix or range. `text` is its standard spelling. */
export interface Value extends Interval {
  text: string;
}

export interface Rate {
  bps: number;
  text: string;
}

export interface FieldTest {
  kind: 'test';
  field: PolicyField;
  /** The packet has the field, with none of the values. */
  negated: boolean;
  values: Value[];
}

/** The connectives that predicates and formulas share. `and` and `or` have two or more parts. */
export type Logic<Atom> =
  | Atom
  | { kind: 'and'; parts: Logic<Atom>[] }
  | { kind: 'or'; parts: Logic<Atom>[] }
  | { kind: 'not'; of: Logic<Atom> };

export type PredicateAtom =
  FieldTest | { kind: 'payload'; text: string } | { kind: 'true' | 'false' };
export type Predicate = Logic<PredicateAtom>;

/** A name, or a host by its address. What a name stands for depends on the sets and the topology. */
export type Reference = Span &
  ({ kind: 'name'; text: string } | { kind: 'mac' | 'ip'; text: string; address: number });

export type SetExpression = Reference | (Span & { kind: 'members'; members: SetExpression[] });

export type PathExpression =
  | SetExpression
  | (Span &
      (
        | { kind: 'any' | 'drop' }
        | { kind: 'sequence' | 'choice'; parts: PathExpression[] }
        | { kind: 'star' | 'plus' | 'optional' | 'not'; of: PathExpression }
      ));

/** `min(e, n)` or `max(e, n)`, where `e` adds up statements and constants. */
export interface Term extends Span {
  kind: 'min' | 'max';
  addends: (Name | Rate)[];
  rate: Rate;
}
export type Formula = Logic<Term>;

export interface Statement extends Span {
  kind: 'statement';
  name: Name;
  predicate: Predicate;
  path: PathExpression;
}

/** Stays one statement however many pairs it covers. */
export interface Loop extends Span {
  kind: 'loop';
  quantifier: 'foreach' | 'forall';
  src: Name;
  dst: Name;
  pairing: 'cross' | 'zip' | 'distinct';
  sources: SetExpression;
  destinations: SetExpression;
  predicate: Predicate;
  path: PathExpression;
  min?: Rate;
  max?: Rate;
}

export type Item =
  | Loop
  | (Span &
      (
        | { kind: 'list'; statements: Statement[] }
        | { kind: 'set'; name: Name; value: SetExpression }
        | { kind: 'formula'; formula: Formula }
        | { kind: 'weight'; statement: Name; weight: number }
      ));

export interface Comment extends Span {
  text: string;
  /** Something else stands before it on its line. */
  trailing: boolean;
}

export interface Policy {
  items: Item[];
  comments: Comment[];
}

export function forEachAtom<Atom extends { kind: string }>(
  logic: Logic<Atom>,
  visit: (atom: Atom) => void,
): void {
  if ('parts' in logic) for (const part of logic.parts) forEachAtom(part, visit);
  else if ('of' in logic) forEachAtom(logic.of, visit);
  else visit(logic);
}
