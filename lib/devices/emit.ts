import { groupBy } from '@/lib/common/maps';
import type { Plan } from '@/lib/compiler/plan';
import type { Routers } from '@/lib/compiler/router';
import type { DeviceConfigs } from './config';
import { Decisions } from './decisions';
import { checkDeviceLimits } from './device-limits';
import { endpointsOf } from './endpoints';
import type { Tell } from './findings';
import { Functions } from './functions';
import { Hosts } from './hosts';
import { Classifier } from './openflow/classifier';
import { Edges } from './openflow/edge';
import { Fabric } from './openflow/fabric';
import { PathRules } from './openflow/paths';
import { addTreeRules } from './openflow/trees';
import { warnOfUnread } from './unread';
import { usageOf } from './usage';

/** Turns a plan into the configs of every bridge, host and function. `routers` are the plan's own. */
export function emit(plan: Plan, routers: Routers, tell: Tell): DeviceConfigs {
  const { network } = routers;
  const usage = usageOf(plan, routers);
  const endpoints = endpointsOf(network, usage.carriers);
  const functions = new Functions(plan, network, endpoints, usage.functions, tell);

  const fabric = new Fabric(plan, routers, endpoints, functions);
  const pathRules = new PathRules(fabric);
  plan.statements.forEach(({ drops }, statement) => {
    if (!drops && !addTreeRules(fabric, statement)) pathRules.add(statement);
  });

  const decisions = new Decisions(plan, endpoints.length);
  warnOfUnread(plan, decisions, tell);
  const classifier = new Classifier(fabric, decisions);
  const edges = new Edges(fabric);
  const hosts = new Hosts(plan, endpoints, decisions);
  for (const [node, attached] of groupBy(endpoints.keys(), (host) => endpoints[host].bridge)) {
    const senders = attached.filter((src) => decisions.sends(src));
    edges.addRestoreRules(node, attached);
    if (senders.length === 0) continue;
    const rows = senders.map((src) => decisions.rowOf(src));
    edges.addAdmitRules(node, senders, classifier.fill(node, senders, rows));
    senders.forEach((src, index) => hosts.addFilters(src, rows[index]));
  }

  const configs: DeviceConfigs = {
    version: 1,
    statements: plan.statements.map(({ name }) => name),
    bridges: fabric.bridges.filter((bridge) => bridge !== undefined),
    hosts: hosts.configs(network, functions.routes),
    functions: functions.configs,
    unenforced: functions.unenforced,
  };
  checkDeviceLimits(network.topology, configs, tell);
  return configs;
}
