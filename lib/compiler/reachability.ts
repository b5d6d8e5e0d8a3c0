import type { PathPattern } from '@/lib/automata/automaton';
import { buildAutomaton } from '@/lib/automata/build';
import { formatCount } from '@/lib/common/words';
import { printName } from '@/lib/policy/names';
import type { Reporter } from '@/lib/policy/reporter';
import { ANY_PATH } from '@/lib/policy/resolve/pattern';
import type { Span } from '@/lib/policy/syntax';
import type { Classification, ClassifiedStatement } from './classify';
import { elementsOf, type Constraints, type Ends } from './classify/constraints';
import type { Network } from './network';
import { Routers } from './router';

/** Finds the first element that no path can get past, and says what is wrong with it. */
function explain(
  statement: ClassifiedStatement,
  ends: Ends,
  network: Network,
  constraints: Constraints,
  reporter: Reporter,
): [Span, string] {
  const { syntax } = statement;
  const [src, dst] = ends.map((node) => printName(network.name(node)));
  const patterns = constraints.patterns(syntax, ends)!;
  const carriers = constraints.carriers(patterns);
  const connects = (parts: PathPattern[], allowed = carriers): boolean => {
    const automaton = buildAutomaton({ kind: 'sequence', parts });
    return new Routers(network, [{ automaton, carriers: allowed }]).of(0).connects(...ends);
  };
  if (!connects([ANY_PATH])) {
    const why = connects([ANY_PATH], network.hosts)
      ? 'every way between them passes another host, which carries traffic only where the path names it'
      : 'no links join them';
    return [syntax.path, why];
  }

  const elements = elementsOf(syntax);
  const offset = Number(syntax.kind === 'loop');
  let passed = 0;
  for (let most = elements.length; passed < most;) {
    const middle = (passed + most + 1) >> 1;
    if (connects([...patterns.slice(0, offset + middle), ANY_PATH])) passed = middle;
    else most = middle - 1;
  }
  if (elements.length === 0)
    return [syntax.path, 'they are not neighbours; .* stands for any stretch of path'];
  const element = elements[Math.min(passed, elements.length - 1)];
  const shown = reporter.excerpt(element);
  if (elements.length === 1 && element.kind === 'not')
    return [element, `every path between them matches what ${shown} forbids`];
  if (passed === elements.length)
    return [
      element,
      `a path cannot end at ${dst} after ${shown}; .* stands for any stretch of path`,
    ];
  if (passed === 0 && offset === 0)
    return [
      element,
      `a path starts at ${src}, which ${shown} does not match; narrow the predicate, or start with .*`,
    ];
  const before =
    passed === 0 ? src : reporter.excerpt({ from: elements[0].from, to: elements[passed - 1].to });
  return [element, `${shown} cannot be reached after ${before}`];
}

/** Reports each statement that covers a pair of hosts for which its expression allows no path. */
export function checkReachability(
  { statements, constraints }: Omit<Classification, 'packetSets'>,
  routers: Routers,
  reporter: Reporter,
): 'connected' | 'cut off' | 'too large' {
  const { network } = routers;
  let verdict: 'connected' | 'cut off' = 'connected';
  for (const statement of statements) {
    if (statement.drops || reporter.isFull('error')) continue;
    const done = reporter.withinLimits(statement.syntax.path, () => {
      let first: Ends | undefined;
      let count = 0;
      for (const { src, firstDst, lastDst, constraint } of statement.blocks) {
        const router = routers.of(constraint);
        for (let dst = firstDst; dst <= lastDst; dst++) {
          if (router.connects(network.hosts[src], network.hosts[dst])) continue;
          first ??= [network.hosts[src], network.hosts[dst]];
          count++;
        }
      }
      if (first) {
        const [span, why] = explain(statement, first, network, constraints, reporter);
        const [from, to] = first.map((node) => printName(network.name(node)));
        const others =
          count > 1
            ? `\n${formatCount(count - 1)} more of its pairs ${count > 2 ? 'have' : 'has'} no path either`
            : '';
        reporter.error(
          span,
          `${statement.title} has no path from ${from} to ${to}: ${why}${others}`,
        );
        verdict = 'cut off';
      }
      return true;
    });
    if (!done) return 'too large';
  }
  return verdict;
}
