import { PathImpact } from '@/lib/compiler/failure/path-impact';
import { Impact, type Tally } from '@/lib/compiler/failure/tally';
import { TreeImpact } from '@/lib/compiler/failure/tree-impact';
import type { Network } from '@/lib/compiler/network';
import { DEFAULT_GAP, type CompileOptions } from '@/lib/compiler/options';
import type { Plan } from '@/lib/compiler/plan';
import { routersOf } from '@/lib/compiler/routes';
import type { Topology } from '@/lib/topology/model';
import type { Affected, LinkFailure, WhatIfReport } from './report';

const MOST_STATEMENTS = 10;

export type WhatIfOptions = Pick<CompileOptions, 'objective' | 'gap' | 'timeLimitSeconds'>;

function describe(plan: Plan, network: Network, link: number, impact: Impact): LinkFailure {
  const nameOf = (host: number): string => network.name(network.hosts[host]);
  const affected = ({ count, byStatement }: Tally): Affected => ({
    count,
    statements: [...byStatement]
      .sort(([a], [b]) => a - b)
      .slice(0, MOST_STATEMENTS)
      .map(([statement, { count, pairs }]) => ({
        statement: plan.statements[statement].name,
        count,
        pairs: pairs.map(({ src, dst }) => ({ src: nameOf(src), dst: nameOf(dst) })),
      })),
  });
  const { a, b } = network.topology.links[link];
  const ends = [network.head[2 * link], network.tail(2 * link)];
  return {
    link,
    a,
    b,
    isolatesHost: ends.some((node) => network.isHost(node) && network.arcsFrom[node].length === 1),
    cutOff: affected(impact.cutOff),
    unguaranteed: affected(impact.unguaranteed),
    proven: impact.proven,
    moved: impact.moved,
  };
}

/** What compiling around each link in turn would do to a plan. A link that is begun is finished. */
export async function whatIf(
  plan: Plan,
  topology: Topology,
  { objective, gap = DEFAULT_GAP, timeLimitSeconds }: WhatIfOptions,
): Promise<WhatIfReport> {
  const deadline = performance.now() + timeLimitSeconds * 1000;
  const routers = routersOf(plan, topology);
  const trees = new TreeImpact(plan, routers);
  const paths = new PathImpact(plan, routers, objective, gap);
  const used = [...topology.links.keys()].filter(
    (link) => trees.crosses(link) || paths.crosses(link),
  );

  const failures = new Map<number, LinkFailure>();
  // The links that need a search come last, so that the time limit leaves out as few as it can.
  const crowded = new Map<number, Impact>();
  for (const link of used) {
    if (performance.now() >= deadline) break;
    const impact = new Impact();
    trees.addTo(impact, link);
    if (paths.addHits(impact, link) === 'crowded') crowded.set(link, impact);
    else failures.set(link, describe(plan, routers.network, link, impact));
  }
  for (const [link, impact] of crowded) {
    if (performance.now() >= deadline) break;
    await paths.addLosses(impact, link);
    failures.set(link, describe(plan, routers.network, link, impact));
  }
  return {
    failures: used.flatMap((link) => failures.get(link) ?? []),
    unexamined: used.filter((link) => !failures.has(link)),
  };
}
