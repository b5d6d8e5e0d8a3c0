import type { Compiled } from '@/lib/compiler/compile';
import type { Losses } from '@/lib/compiler/failure/degrade';
import type { Network } from '@/lib/compiler/network';
import { countClasses, type ClassBlock } from '@/lib/compiler/plan';
import type { AffectedClasses, FailureReport } from './report';

const MOST_PAIRS = 100;

type Run = Pick<ClassBlock, 'src' | 'firstDst' | 'lastDst'>;

/** A statement's entry in a list of affected classes, or none if it has no such class. */
function affected(statement: string, runs: readonly Run[], network: Network): AffectedClasses[] {
  const nameOf = (host: number): string => network.name(network.hosts[host]);
  const pairs: AffectedClasses['pairs'] = [];
  for (const { src, firstDst, lastDst } of runs) {
    for (let dst = firstDst; dst <= lastDst && pairs.length < MOST_PAIRS; dst++)
      pairs.push({ src: nameOf(src), dst: nameOf(dst) });
  }
  return runs.length > 0 ? [{ statement, count: countClasses(runs), pairs }] : [];
}

export function reportFailure(
  { plan, routers: { network } }: Compiled,
  { cutOff, proven }: Losses,
): FailureReport {
  return {
    down: plan.down ?? [],
    cutOff: plan.statements.flatMap(({ name }, index) => affected(name, cutOff[index], network)),
    unguaranteed: plan.statements.flatMap(({ name, paths }) => {
      const lost = paths.filter(({ minBps }) => minBps === 0);
      const runs = lost.map(({ src, dst }) => ({ src, firstDst: dst, lastDst: dst }));
      return affected(name, runs, network);
    }),
    proven,
  };
}
