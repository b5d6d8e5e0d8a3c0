import type { Plan } from '@/lib/compiler/plan';
import type { Routers } from '@/lib/compiler/router';
import type { DeviceConfigs } from './config';
import { addClassifierRules } from './openflow/classifier';
import { addEdgeRules } from './openflow/edge';
import { Fabric } from './openflow/fabric';
import { addPathRules } from './openflow/paths';
import { addTreeRules } from './openflow/trees';
import type { Unenforced } from './unenforced';

/** Turns a plan into the rules, meters and queues of every bridge. `routers` are the plan's own. */
export function emit(plan: Plan, routers: Routers, unenforced: Unenforced[]): DeviceConfigs {
  const fabric = new Fabric(routers.network);
  addClassifierRules(plan, fabric);
  plan.statements.forEach((statement, index) => {
    if (!statement.drops && statement.paths.length === 0)
      addTreeRules(fabric, routers, statement, index);
  });
  plan.statements.forEach((statement, index) => addPathRules(fabric, statement, index));
  addEdgeRules(fabric);
  return {
    version: 1,
    statements: plan.statements.map(({ name }) => name),
    bridges: fabric.bridges.filter((bridge) => bridge !== undefined),
    hosts: [],
    functions: [],
    unenforced: unenforced.map(({ message }) => message),
  };
}
