import type { Diagnostic } from '@/lib/common/diagnostic';
import { formatRate } from '@/lib/common/rates';
import { listOf } from '@/lib/common/words';
import type { ComposedStatement, Composition, Delegated } from '@/lib/delegation/types';
import type { CompileReport } from '@/lib/pipeline/report';

const MOST_TOLD = 20;
const ADVICE = 'use fewer statements, guarantees or functions, or ask an operator';

const errorAt = (message: string, statement?: ComposedStatement): Diagnostic => ({
  severity: 'error',
  message,
  ...(statement && { line: statement.line, column: 1 }),
});

/**
 * Why a composition cannot be deployed, for one tenant. The compiler's messages may name any
 * statement, so these are made anew of the tenant's own names and the topology's.
 */
export function explainMisfit(
  { status, bottleneck, diagnostics, unenforced }: CompileReport,
  { statements }: Composition,
  { id }: Pick<Delegated, 'id'>,
): Diagnostic[] {
  const own = statements.filter(({ owner }) => owner === id);
  if (bottleneck) {
    const competing = new Set(bottleneck.statements.map(({ name }) => name));
    const mine = own.filter(({ name }) => competing.has(name));
    const links = listOf(bottleneck.links.map(({ from, to }) => `${from} → ${to}`));
    const names = listOf(mine.map(({ localName }) => localName));
    const message =
      `the guarantees that must cross ${links} exceed the room there by ${formatRate(bottleneck.shortfallBps)}\n` +
      (mine.length > 0
        ? `lower what ${names} is guaranteed, or allow another path`
        : "they are not this policy's, so ask an operator");
    return [errorAt(message, mine[0])];
  }
  if (status === 'unknown') {
    return [errorAt('no plan was found in time\nask for fewer guarantees, or simpler paths')];
  }
  const causes = [
    ...diagnostics.flatMap(({ severity, message }) => (severity === 'error' ? message : [])),
    ...unenforced,
  ];
  const byName = new Map(own.map((one) => [one.name, one]));
  const told = causes.flatMap((cause) => {
    const [, name, noPath] = /^"?(\S+?)"? (has no path .*)/.exec(cause) ?? [];
    const pathless = byName.get(name);
    if (pathless) return errorAt(`${pathless.localName} ${noPath}`, pathless);
    const named = cause.split(/[\s",:;]+/).flatMap((word) => byName.get(word) ?? []);
    return named
      .slice(0, 1)
      .map((one) => errorAt(`devices cannot carry out ${one.localName}\n${ADVICE}`, one));
  });
  if (told.length > 0) return told.slice(0, MOST_TOLD);
  return [errorAt(`it gives no plan that devices can carry out\n${ADVICE}`)];
}
