import { replacement } from '../fixes';
import { printName } from '../names';
import type { Reporter } from '../reporter';
import type { Loop, Policy, Span, Statement } from '../syntax';

/** A statement or a loop, under the name that reports use. */
export interface NamedStatement {
  name: string;
  /** How messages refer to it, and where they point. */
  title: string;
  span: Span;
  syntax: Statement | Loop;
}

function unusedName(name: string, all: (Statement | Loop)[]): string {
  const taken = new Set(all.map((each) => each.kind === 'statement' && each.name.text));
  let number = 2;
  while (taken.has(`${name}${number}`)) number++;
  return printName(`${name}${number}`);
}

/** Fills `indexes` too. */
export function nameStatements(
  policy: Policy,
  indexes: Map<string, number>,
  reporter: Reporter,
): NamedStatement[] {
  const all: (Statement | Loop)[] = [];
  for (const item of policy.items) {
    if (item.kind === 'loop') all.push(item);
    else if (item.kind === 'list') for (const statement of item.statements) all.push(statement);
  }
  all.forEach((statement, index) => {
    if (statement.kind !== 'statement') return;
    const earlier = indexes.get(statement.name.text);
    if (earlier === undefined) indexes.set(statement.name.text, index);
    else if (!reporter.isFull('error'))
      reporter.error(
        statement.name,
        `there is already a statement called ${printName(statement.name.text)}, on line ${reporter.position(all[earlier].from).line}`,
        replacement(statement.name, unusedName(statement.name.text, all)),
      );
  });
  let loops = 0;
  return all.map((syntax) => {
    if (syntax.kind === 'statement')
      return {
        name: syntax.name.text,
        title: printName(syntax.name.text),
        span: syntax.name,
        syntax,
      };
    do loops++;
    while (indexes.has(`loop${loops}`));
    const title = `the loop on line ${reporter.position(syntax.from).line}`;
    return {
      name: `loop${loops}`,
      title,
      span: { from: syntax.from, to: syntax.from + syntax.quantifier.length },
      syntax,
    };
  });
}
