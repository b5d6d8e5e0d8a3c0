import type { Analysis } from '../analyze';
import { assemble, problemOf } from '../assemble';
import type { Compiled } from '../compile';
import { earlierRoutes } from '../earlier-routes';
import type { LocalRates } from '../localize/local-rates';
import { Network } from '../network';
import type { CompileOptions } from '../options';
import type { ClassBlock } from '../plan';
import { loadsOf, objectiveValue } from '../provision/problem';
import { salvage, salvageDeadline } from '../provision/salvage';
import { Search, type SearchOptions } from '../provision/search';
import { Routers } from '../router';
import { bridgedLeaves } from './bridged';
import { capsWithin, splitBlocks } from './connected';

/** What a plan lacks for the links that are down. A lost guarantee is in the plan, as a path of 0 bit/s. */
export interface Losses {
  /** By statement. */
  cutOff: ClassBlock[][];
  /** No plan keeps more guarantees. */
  proven: boolean;
}

/** The plan for a policy's rates on what is left of the network. There always is one. */
export async function degrade(
  analysis: Analysis,
  rates: LocalRates[],
  { objective, keep, down: links = [] }: CompileOptions,
  search: SearchOptions,
): Promise<Compiled> {
  const { statements, constraints } = analysis.classification;
  const whole = analysis.routers!;
  const down = [...new Set(links)].sort((a, b) => a - b);
  const routers =
    down.length > 0
      ? new Routers(new Network(whole.network.topology, down), constraints.all)
      : whole;
  const { network } = routers;
  const parts = statements.map(({ drops, blocks }) =>
    drops ? { connected: blocks, cutOff: [] } : splitBlocks(blocks, routers),
  );

  // Classes that are cut off claim their deployed paths too, so that no other is taken for their owner.
  const asked = problemOf(rates, routers, objective);
  const hasPath = asked.demands.map(({ router, src, dst }) => router.connects(src, dst));
  const earlier = keep
    ? earlierRoutes(keep, network, asked.demands, statements).filter((_, at) => hasPath[at])
    : [];
  const problem = { ...asked, demands: asked.demands.filter((_, at) => hasPath[at]) };
  const kept = earlier.map((route) => route?.kept);
  const deadline = Math.min(search.deadline, down.length > 0 ? salvageDeadline(problem) : Infinity);
  const saved = await salvage(problem, { ...search, deadline, onProgress: undefined }, kept);

  let [guarantee, demand] = [0, 0];
  const left = rates.map(({ guarantees, caps }, index) => ({
    guarantees: guarantees
      .filter(() => hasPath[guarantee++])
      .map((one) => (saved.routes[demand++] ? one : { ...one, minBps: 0 })),
    caps: parts[index].cutOff.length > 0 ? capsWithin(caps, parts[index].connected) : caps,
  }));
  const routes = problem.demands.map(
    ({ router, src, dst }, at) =>
      saved.routes[at] ?? kept[at]?.route ?? router.bestEffortRoute(src, dst),
  );
  const classes = statements.map(({ name, drops }, index) => ({
    name,
    drops,
    blocks: parts[index].connected,
  }));
  const plan = assemble(analysis, classes, routers, left, routes);
  if (down.length > 0) {
    const bestEffort = statements
      .filter((_, index) => rates[index].guarantees.length === 0)
      .map(({ name, drops, blocks }) => ({ name, drops, blocks, caps: [], paths: [] }));
    plan.down = down;
    plan.bridged = bridgedLeaves({ ...plan, statements: bestEffort }, whole, keep);
  }

  const met = { ...problem, demands: problem.demands.filter((_, at) => saved.routes[at]) };
  const value = objectiveValue(
    met,
    loadsOf(
      met,
      saved.routes.filter((route) => !!route),
    ),
  );
  const bound = Math.min(value, new Search(met, search).bound);
  return {
    status: value <= bound ? 'optimal' : 'feasible',
    value,
    bound,
    plan,
    statements,
    routers,
    rates,
    earlier,
    losses: { cutOff: parts.map(({ cutOff }) => cutOff), proven: saved.proven },
  };
}
