import { printName, printString } from './names';
import type {
  Formula,
  Logic,
  Loop,
  PathExpression,
  Predicate,
  PredicateAtom,
  Term,
} from './syntax';

const BINDING = { or: 0, choice: 0, and: 1, sequence: 1, not: 2, repetition: 3 } as const;
const REPETITIONS = { star: '*', plus: '+', optional: '?' } as const;

const bracketed = (text: string, needed: boolean): string => (needed ? `(${text})` : text);

/** A part of the same kind as its whole keeps its brackets, so the tree reads back as it was. */
function printLogic<Atom extends { kind: string }>(
  logic: Logic<Atom>,
  printAtom: (atom: Atom) => string,
  least: number,
): string {
  if ('of' in logic)
    return `!${bracketed(printLogic(logic.of, printAtom, BINDING.not), logic.of.kind === 'test' || logic.of.kind === 'payload')}`;
  if (!('parts' in logic)) return printAtom(logic);
  const binding = BINDING[logic.kind];
  return bracketed(
    logic.parts.map((part) => printLogic(part, printAtom, binding + 1)).join(` ${logic.kind} `),
    binding < least,
  );
}

function printTest(atom: PredicateAtom): string {
  if (atom.kind === 'payload') return `payload contains ${printString(atom.text)}`;
  if (atom.kind !== 'test') return atom.kind;
  const texts = atom.values.map(({ text }) => text);
  const values = texts.length === 1 ? texts[0] : `{${texts.join(', ')}}`;
  const isSeveral = texts.length !== 1 || values.includes('..');
  return `${atom.field} ${atom.negated ? '!=' : isSeveral ? 'in' : '='} ${values}`;
}

function printTerm({ kind, addends, rate }: Term): string {
  return `${kind}(${addends.map((addend) => ('bps' in addend ? addend.text : printName(addend.text))).join(' + ')}, ${rate.text})`;
}

/** On one line if it fits `width`, and otherwise with a line for each of its outermost parts. */
export function printFormula(formula: Formula, width: number): string {
  const line = printLogic(formula, printTerm, 0);
  if (line.length <= width || !('parts' in formula)) return line;
  return formula.parts
    .map((part) => printLogic(part, printTerm, BINDING[formula.kind] + 1))
    .join(`\n${formula.kind} `);
}

export function printPath(path: PathExpression, least = 0): string {
  switch (path.kind) {
    case 'any':
      return '.';
    case 'drop':
      return 'drop';
    case 'name':
      return printName(path.text);
    case 'mac':
    case 'ip':
      return path.text;
    case 'members':
      return `{${path.members.map((member) => printPath(member)).join(', ')}}`;
    case 'choice':
    case 'sequence': {
      const parts = path.parts.map((part) => printPath(part, BINDING[path.kind] + 1));
      return bracketed(
        parts.join(path.kind === 'choice' ? ' | ' : ' '),
        BINDING[path.kind] < least,
      );
    }
    case 'not':
      return bracketed(`!${printPath(path.of, BINDING.not)}`, BINDING.not < least);
    default:
      return bracketed(
        printPath(path.of, BINDING.repetition + 1) + REPETITIONS[path.kind],
        BINDING.repetition < least,
      );
  }
}

export function printBody({
  predicate,
  path,
}: {
  predicate: Predicate;
  path: PathExpression;
}): string {
  return `${printLogic(predicate, printTest, 0)} -> ${printPath(path)}`;
}

export function printLoop(loop: Loop, width: number): string {
  const { quantifier, src, dst, pairing, sources, destinations, min, max } = loop;
  const head = `${quantifier} (${printName(src.text)}, ${printName(dst.text)}) in ${pairing}(${printPath(sources)}, ${printPath(destinations)}):`;
  const rates = `${min ? ` min(${min.text})` : ''}${max ? ` max(${max.text})` : ''}`;
  const body = printBody(loop) + (rates && ` at${rates}`);
  return head + (head.length + body.length < width ? ' ' : '\n  ') + body;
}
