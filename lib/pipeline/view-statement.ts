import { countClasses, type GuaranteedPath, type Plan } from '@/lib/compiler/plan';
import { routersOf, routesOf } from '@/lib/compiler/routes';
import type { Topology } from '@/lib/topology/model';
import { viewProductGraph } from './product-graph-view';
import { reportRoute } from './route-report';
import type { CrossedLink, StatementView } from './views';

const MOST_ROUTES = 200;

function cross(arcs: Uint8Array, { steps }: GuaranteedPath): void {
  for (const step of steps) if (step >= 0) arcs[step] = 1;
}

function linksOf(arcs: Uint8Array): CrossedLink[] {
  return Array.from({ length: arcs.length / 2 }, (_, link) => ({
    link,
    ab: arcs[2 * link] === 1,
    ba: arcs[2 * link + 1] === 1,
  })).filter(({ ab, ba }) => ab || ba);
}

/** A statement's routes, and the product graph of one of them. Undefined if there is no such statement. */
export function viewStatement(
  plan: Plan,
  topology: Topology,
  name: string,
  pair?: { src: string; dst: string },
): StatementView | undefined {
  const statement = plan.statements.find((one) => one.name === name);
  if (!statement) return undefined;
  const routers = routersOf(plan, topology);
  const { network } = routers;
  const [src, dst] = [pair?.src, pair?.dst].map((host) =>
    network.hosts.findIndex((node) => network.name(node) === host),
  );

  const listed: GuaranteedPath[] = [];
  // Whether the pair that was asked for has a route is known only at the end.
  const [crossed, towardFirst, towardAsked] = [0, 1, 2].map(() => new Uint8Array(network.arcCount));
  let selected: GuaranteedPath | undefined;
  for (const route of routesOf(statement, routers)) {
    if (listed.length < MOST_ROUTES) listed.push(route);
    if (!selected || (route.src === src && route.dst === dst)) selected = route;
    cross(crossed, route);
    if (route.dst === listed[0].dst) cross(towardFirst, route);
    if (route.dst === dst) cross(towardAsked, route);
  }
  return {
    name,
    classes: countClasses(statement.blocks),
    routes: listed.map((route) => reportRoute(plan, network, route)),
    links: linksOf(crossed),
    selected: selected && {
      route: reportRoute(plan, network, selected),
      sinkTree: linksOf(selected.dst === dst ? towardAsked : towardFirst),
      productGraph: viewProductGraph(routers.of(selected.constraint), selected),
    },
  };
}
