import { countClasses, type GuaranteedPath, type Plan } from '@/lib/compiler/plan';
import { routersOf, routesOf } from '@/lib/compiler/routes';
import type { Topology } from '@/lib/topology/model';
import { viewProductGraph } from './product-graph-view';
import { reportRoute } from './route-report';
import type { StatementView } from './views';

const MOST_ROUTES = 200;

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
  const crossed = new Uint8Array(network.arcCount);
  let selected: GuaranteedPath | undefined;
  for (const route of routesOf(statement, routers)) {
    if (listed.length < MOST_ROUTES) listed.push(route);
    if (!selected || (route.src === src && route.dst === dst)) selected = route;
    for (const step of route.steps) if (step >= 0) crossed[step] = 1;
  }
  const links = topology.links.map((_, link) => ({
    link,
    ab: crossed[2 * link] === 1,
    ba: crossed[2 * link + 1] === 1,
  }));
  return {
    name,
    classes: countClasses(statement.blocks),
    routes: listed.map((route) => reportRoute(plan, network, route)),
    links: links.filter(({ ab, ba }) => ab || ba),
    selected: selected && {
      route: reportRoute(plan, network, selected),
      productGraph: viewProductGraph(routers.of(selected.constraint), selected),
    },
  };
}
