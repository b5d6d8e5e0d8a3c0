import { getOrCreate } from '@/lib/common/maps';
import { problemOf } from '../assemble';
import { Network } from '../network';
import type { Objective } from '../options';
import type { GuaranteedPath, Plan } from '../plan';
import type { Tariff } from '../provision/path-finder';
import type { StatementDemand } from '../provision/problem';
import { OverloadTariff } from '../provision/repair';
import { Routing } from '../provision/routing';
import { salvage, salvageDeadline } from '../provision/salvage';
import { Routers } from '../router';
import type { Impact } from './tally';

class Avoiding implements Tariff {
  constructor(private readonly link: number) {}

  costOf(resource: number): number {
    return resource >> 1 === this.link ? Infinity : 0;
  }
}

/** What each link's loss does to the classes that have paths of their own. */
export class PathImpact {
  private readonly paths: GuaranteedPath[];
  private readonly demands: StatementDemand[];
  /** On the network as it is. It serves every link, and is put back after each. */
  private readonly routing: Routing;
  /** By link, the demands that cross it, largest first. */
  private readonly crossing = new Map<number, Set<number>>();

  constructor(
    private readonly plan: Plan,
    routers: Routers,
    private readonly objective: Objective,
    private readonly gap: number,
  ) {
    const paths = (this.paths = plan.statements.flatMap((statement) => statement.paths));
    const problem = problemOf(this.guarantees(), routers, objective);
    this.demands = problem.demands;
    this.routing = new Routing(problem, Infinity);
    this.routing.reset(paths.map(({ steps }) => steps));
    for (const demand of [...paths.keys()].sort((a, b) => paths[b].minBps - paths[a].minBps)) {
      for (const step of paths[demand].steps)
        if (step >= 0) getOrCreate(this.crossing, step >> 1, () => new Set()).add(demand);
    }
  }

  crosses(link: number): boolean {
    return this.crossing.has(link);
  }

  /** Adds the classes that are hit. Unless their guarantees fit around the rest, `addLosses` must follow. */
  addHits(impact: Impact, link: number): 'settled' | 'crowded' {
    const { routing, paths } = this;
    const hit = [...(this.crossing.get(link) ?? [])];
    const movable = hit.filter((demand) => {
      const hasPath = this.hasDetour(demand, link);
      if (hasPath) impact.moved[paths[demand].minBps > 0 ? 'guaranteed' : 'bestEffort']++;
      else impact.cutOff.add(this.demands[demand].statement, paths[demand]);
      return hasPath;
    });
    if (movable.length === 0) return 'settled';

    const limits = routing.problem.network.capacityBps.slice().fill(-1, 2 * link, 2 * link + 2);
    const tariff = new OverloadTariff(routing.loads, limits);
    for (const demand of hit) routing.move(demand, []);
    const fit = movable.every((demand) => {
      tariff.bps = paths[demand].minBps;
      const route = routing.finder.cheapest(demand, tariff, 1);
      return route && routing.tryMove(demand, route, limits);
    });
    for (const demand of hit) routing.move(demand, paths[demand].steps);
    return fit ? 'settled' : 'crowded';
  }

  /** Runs the search that compiling around the link would. */
  async addLosses(impact: Impact, link: number): Promise<void> {
    const { plan, paths, gap } = this;
    const hit = this.crossing.get(link)!;
    const { topology } = this.routing.problem.network;
    const network = new Network(topology, [...(plan.down ?? []), link]);
    const all = problemOf(
      this.guarantees(),
      new Routers(network, plan.constraints),
      this.objective,
    );
    const left = [...paths.keys()].filter((demand) => {
      const { router, src, dst, bps } = all.demands[demand];
      return bps > 0 && router.connects(src, dst);
    });
    const problem = { ...all, demands: left.map((demand) => all.demands[demand]) };
    const { routes, proven } = await salvage(
      problem,
      { deadline: salvageDeadline(problem), gap, hurried: true },
      left.map((demand) =>
        hit.has(demand) ? undefined : { route: paths[demand].steps, grew: false },
      ),
    );
    impact.proven = proven;
    left.forEach((demand, at) => {
      if (!routes[at]) impact.unguaranteed.add(this.demands[demand].statement, paths[demand]);
      else if (!hit.has(demand) && routes[at] !== paths[demand].steps) impact.moved.guaranteed++;
    });
  }

  private guarantees(): { guarantees: GuaranteedPath[] }[] {
    return this.plan.statements.map(({ paths }) => ({ guarantees: paths }));
  }

  private hasDetour(demand: number, link: number): boolean {
    const { router, src, dst } = this.demands[demand];
    if (router.entry(src).arc >> 1 === link || router.goal(dst).lastArc >> 1 === link) return false;
    return this.routing.finder.cheapest(demand, new Avoiding(link), 1) !== undefined;
  }
}
