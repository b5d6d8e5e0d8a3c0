import { Network } from '../network';
import type { DeployedPlan } from '../options';
import type { GuaranteedPath, Plan } from '../plan';
import type { Routers } from '../router';
import { routesOf } from '../routes';

/** The nodes that pass a route on, or apply a function of it. */
export function carriersOf(network: Network, { src, steps }: GuaranteedPath): number[] {
  let node = network.hosts[src];
  return steps.flatMap((step, index) => {
    const from = node;
    if (step >= 0) node = network.head[step];
    return index > 0 || step < 0 ? from : [];
  });
}

/**
 * The hosts with one link that ran a bridge before the failure. Taking a bridge away loses packets, so
 * they keep it. `routers` are those of the whole network, and `bestEffort` has the statements on trees.
 */
export function bridgedLeaves(
  { constraints, statements: bestEffort }: Pick<Plan, 'constraints' | 'statements'>,
  routers: Routers,
  deployed?: DeployedPlan,
): number[] {
  const { network } = routers;
  const isLeaf = (node: number): boolean => network.uplink[node] >= 0;
  const candidates = new Set(constraints.flatMap(({ carriers }) => carriers.filter(isLeaf)));
  if (candidates.size === 0) return [];
  const names = new Set<string>();
  const note = (on: Network, nodes: number[]): void =>
    nodes.forEach((node) => names.add(on.name(node)));
  for (const statement of bestEffort) {
    if (statement.blocks.every(({ constraint }) => constraints[constraint].carriers.length === 0))
      continue;
    for (const route of routesOf(statement, routers)) note(network, carriersOf(network, route));
  }
  if (deployed) {
    const before = new Network(deployed.topology);
    note(before, deployed.plan.bridged ?? []);
    for (const path of deployed.plan.statements.flatMap(({ paths }) => paths))
      note(before, carriersOf(before, path));
  }
  return [...candidates].filter((node) => names.has(network.name(node)));
}
