import { connectedGroups } from '@/lib/compiler/localize/bounds';
import { printName } from '@/lib/policy/names';
import { printFormula } from '@/lib/policy/print';
import { forEachAtom, type Formula } from '@/lib/policy/syntax';
import type { Estate } from './estate';

/** The parts of a formula whose branches the compiler is still to choose, by what fits the network. */
export interface OpenFormulas {
  lines: string[];
  /** By index. */
  statements: Set<number>;
}

function conjuncts(formula: Formula): Formula[] {
  return formula.kind === 'and' ? formula.parts.flatMap(conjuncts) : [formula];
}

function hasChoice(formula: Formula, negated = false): boolean {
  if ('of' in formula) return hasChoice(formula.of, !negated);
  if (!('parts' in formula)) return false;
  return (
    (formula.kind === 'or') !== negated || formula.parts.some((part) => hasChoice(part, negated))
  );
}

/** Shares are parts of fixed rates, so a choice stays open only where nothing is handed over. */
export function openFormulas(estate: Estate): OpenFormulas {
  const { syntax, indexes } = estate.reading.policy;
  const pieces = syntax.items
    .flatMap((item) => (item.kind === 'formula' ? conjuncts(item.formula) : []))
    .map((formula) => {
      const terms: [number, number][] = [];
      forEachAtom(formula, ({ addends }) => {
        for (const addend of addends)
          if (!('bps' in addend)) terms.push([indexes.get(addend.text)!, 1]);
      });
      return { formula, terms };
    });
  const whole = new Set(
    estate.parts.flatMap((part) => (estate.isUntouched(part) ? part.source : [])),
  );
  const open = connectedGroups(pieces)
    .filter((group) => group.some(({ formula }) => hasChoice(formula)))
    .filter((group) =>
      group.every(({ terms }) => terms.every(([statement]) => whole.has(statement))),
    )
    .flat();
  const statements = new Set(open.flatMap(({ terms }) => terms.map(([statement]) => statement)));
  const weights = syntax.items.flatMap((item) =>
    item.kind === 'weight' && statements.has(indexes.get(item.statement.text)!)
      ? `weight(${printName(item.statement.text)}, ${item.weight})`
      : [],
  );
  const lines = [...open.map(({ formula }) => printFormula(formula, Infinity)), ...weights];
  return { lines: lines.map((line) => `${line};`), statements };
}
