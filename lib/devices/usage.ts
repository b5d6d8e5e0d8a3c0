import { getOrCreate } from '@/lib/common/maps';
import type { HostNumber, Plan } from '@/lib/compiler/plan';
import type { Routers } from '@/lib/compiler/router';
import { routesOf } from '@/lib/compiler/routes';

/** One function on one node, and the classes that pass through it. */
export interface FunctionUse {
  node: number;
  name: string;
  statements: Set<number>;
  senders: Set<HostNumber>;
  receivers: Set<HostNumber>;
}

/** What the routes really use, of all that their expressions allow. */
export interface Usage {
  functions: FunctionUse[];
  /** The nodes that apply a function, and those that carry others' traffic where a leaf may. */
  carriers: Set<number>;
}

export function usageOf(plan: Plan, routers: Routers): Usage {
  const { network } = routers;
  const carriers = new Set(plan.bridged);
  const byNode = new Map<number, Map<string, FunctionUse>>();
  const isPlain = plan.constraints.map(
    (constraint) => constraint.automaton.functions.length + constraint.carriers.length === 0,
  );
  const useOf = (node: number, name: string): FunctionUse =>
    getOrCreate(
      getOrCreate(byNode, node, () => new Map()),
      name,
      () => ({ node, name, statements: new Set(), senders: new Set(), receivers: new Set() }),
    );
  plan.statements.forEach((planned, statement) => {
    if (planned.blocks.every(({ constraint }) => isPlain[constraint])) return;
    for (const { src, dst, constraint, steps } of routesOf(planned, routers)) {
      let node = network.hosts[src];
      steps.forEach((step, index) => {
        if (index > 0 || step < 0) carriers.add(node);
        if (step >= 0) return void (node = network.head[step]);
        const use = useOf(node, plan.constraints[constraint].automaton.functions[-1 - step]);
        use.statements.add(statement);
        use.senders.add(src);
        use.receivers.add(dst);
      });
    }
  });
  const functions = [...byNode.values()].flatMap((byName) => [...byName.values()]);
  return { functions: functions.sort((a, b) => a.node - b.node), carriers };
}
