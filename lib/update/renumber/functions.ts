import type { FlowRule, FunctionConfig } from '@/lib/devices/config';
import type { Topology } from '@/lib/topology/model';
import type { NodeState } from '../version';

/** A function whose program changes starts anew on another port, so no packet meets both versions. */
export function renumberFunctions(
  old: NodeState,
  state: NodeState,
  { links }: Topology,
): NodeState {
  if (state.functions.length === 0) return state;
  const { node } = state.functions[0];
  const isAlike = (a: FunctionConfig, b: FunctionConfig): boolean =>
    a.name === b.name && JSON.stringify(a.program) === JSON.stringify(b.program);
  const external = state.functions.filter(({ program }) => program === 'external');
  const taken = new Set([
    ...[...old.functions, ...external].flatMap(({ port, returnPort }) => [port, returnPort]),
    ...links.flatMap(({ a, aPort, b, bPort }) => (a === node ? aPort : b === node ? bPort : [])),
  ]);
  const ports = new Map<number | undefined, number>();
  const functions = state.functions.map((config) => {
    if (config.program === 'external') return config;
    let port = old.functions.find((running) => isAlike(running, config))?.port;
    if (port === undefined) for (port = config.port; taken.has(port);) port--;
    taken.add(port);
    ports.set(config.port, port);
    return { ...config, port, returnPort: port };
  });

  const ofRule = (rule: FlowRule): FlowRule => {
    const inPort = ports.get(rule.match.in_port);
    return {
      ...rule,
      match: inPort === undefined ? rule.match : { ...rule.match, in_port: inPort },
      actions: rule.actions.map((action) =>
        action.type === 'output'
          ? { ...action, port: ports.get(action.port) ?? action.port }
          : action,
      ),
    };
  };
  const bridge = state.bridge && { ...state.bridge, rules: state.bridge.rules.map(ofRule) };
  return { ...state, bridge, functions };
}
