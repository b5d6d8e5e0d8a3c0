import { listOf } from '@/lib/common/words';
import { EMPTY } from '@/lib/packets/diagram';
import { catchAll } from '@/lib/policy/fixes';
import type { ResolvedPolicy } from '@/lib/policy/resolve';
import { describeExample } from '@/lib/policy/resolve/describe';
import type { FirstMatch } from './first-match';

/** Past this many, the warning only says that there are others. */
const MOST_NAMED = 4;

/** One warning, at the first statement that allows TCP traffic whose replies match nothing. */
export function warnOfLostReplies(
  policy: ResolvedPolicy,
  order: FirstMatch,
  drops: (statement: number) => boolean,
): void {
  const { space, statements, addressing, reporter } = policy;
  let unmatched = space.subtract(
    space.intersect(addressing.universe, space.having('tcp.dst')),
    order.everything,
  );
  const titles: string[] = [];
  let first: { index: number; example: string } | undefined;
  for (
    let index = 0;
    index < statements.length && unmatched !== EMPTY && titles.length <= MOST_NAMED;
    index++
  ) {
    const lost = space.intersect(unmatched, policy.packets(statements[index], true) ?? EMPTY);
    if (lost === EMPTY) continue;
    // A later statement does not handle what this one has matched, so those replies are not its own.
    unmatched = space.subtract(unmatched, lost);
    if (drops(index)) continue;
    first ??= { index, example: describeExample(policy, lost) };
    titles.push(titles.length < MOST_NAMED ? statements[index].title : 'others');
  }
  if (!first) return;
  reporter.warning(
    statements[first.index].span,
    `replies to the TCP traffic of ${listOf(titles, titles.length)} match no statement, so they are dropped\n` +
      `for example, ${first.example}\n` +
      'add a statement for them, or end the policy with [ rest : true -> .* ]',
    policy.indexes.has('rest') ? [] : catchAll(reporter.text),
  );
}
