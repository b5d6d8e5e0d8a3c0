import { parsePolicy } from '../parse';
import { Reporter } from '../reporter';
import { nameStatements } from '../resolve/naming';
import { forEachAtom, type Name, type Span } from '../syntax';

/** The statement or loop that is written or named at an offset, under the name that reports use. */
export function statementAt(text: string, at: number): Name | undefined {
  const reporter = new Reporter(text);
  const policy = parsePolicy(reporter);
  const holds = ({ from, to }: Span): boolean => from <= at && at <= to;
  const written = nameStatements(policy, new Map(), reporter).find(({ syntax }) => holds(syntax));
  if (written) return { text: written.name, from: written.syntax.from, to: written.syntax.to };

  const item = policy.items.find(holds);
  const names: Name[] = item?.kind === 'weight' ? [item.statement] : [];
  if (item?.kind === 'formula') {
    forEachAtom(item.formula, ({ addends }) => {
      for (const addend of addends) if ('from' in addend) names.push(addend);
    });
  }
  return names.find(holds);
}
