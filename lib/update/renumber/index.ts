import { configsOf, EMPTY_STATE, nodeStates, type NodeState, type Version } from '../version';
import { renumberFunctions } from './functions';
import { renumberBridge, renumberHost } from './rates';
import { renumberStatements } from './statements';
import { renumberTags } from './tags';

/**
 * The compiler numbers statements, tags, queues, meters and shapers afresh each time. This gives
 * `next` with the numbers that `running` has for all that stays the same, and with numbers that it
 * does not use for the rest. Store the result: it is what runs next, and what the next update needs.
 */
export function renumber(running: Version, next: Version): Version {
  const { topology } = next;
  const named = renumberStatements(running.configs, next.configs);
  const oldStates = nodeStates(running.configs);
  const states = [...nodeStates(named)].map(([node, state]): NodeState => {
    const old = oldStates.get(node) ?? EMPTY_STATE;
    const { bridge, host, functions } = renumberFunctions(old, state, topology);
    return {
      bridge: bridge && renumberBridge(old.bridge, bridge),
      host: host && renumberHost(old.host, host),
      functions,
    };
  });
  const configs = { ...configsOf(named.statements, states), unenforced: named.unenforced };
  return { topology, configs: renumberTags(running, { topology, configs }) };
}
