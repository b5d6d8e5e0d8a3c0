import { changesBetween, isSameState, type NodeChanges } from './changes';
import { overlap } from './overlap';
import { EMPTY_STATE, nodeStates, type NodeState, type Version } from './version';

/**
 * `prepared` holds the new version beside the old. `switched` lets packets in by the new one. While
 * every node is in one stage or the next, each packet meets one version. So an update moves all nodes
 * along this list a stage at a time, and is undone by moving them back. Before it goes from
 * `switched` to `new`, or from `prepared` back to `old`, packets in flight must have drained.
 */
export const STAGES = ['old', 'prepared', 'switched', 'new'] as const;
export type Stage = (typeof STAGES)[number];

export interface NodeUpdate {
  node: string;
  /** Neighbouring stages that are the same are one object, so there is nothing to send between them. */
  states: Record<Stage, NodeState>;
  /** From `old` to `new`. */
  changes: NodeChanges;
}

export interface Update {
  /** Only the nodes that change. */
  nodes: NodeUpdate[];
  /** What statement numbers mean from `prepared` to `switched`, when both versions count. */
  statements: string[];
  /** Whether `new` removes anything that a packet in flight may need. */
  needsDrain: boolean;
  /** Hosts that gain or lose their bridge. Packets that cross their links at that moment are lost. */
  interrupted: string[];
}

function updateOf(node: string, old: NodeState, fresh: NodeState): NodeUpdate[] {
  if (isSameState(old, fresh)) return [];
  const or = (state: NodeState, ...known: NodeState[]): NodeState =>
    known.find((other) => isSameState(state, other)) ?? state;
  const switched = or(overlap('new', old, fresh), fresh, old);
  const prepared = or(overlap('old', old, fresh), old, switched);
  const states = { old, prepared, switched, new: fresh };
  return [{ node, states, changes: changesBetween(old, fresh) }];
}

/** `next` must be the result of `renumber(running, …)`. The same two versions give the same update. */
export function stageUpdate(running: Version, next: Version): Update {
  const [before, after] = [running, next].map(({ configs }) => nodeStates(configs));
  const nodes = [...new Set([...after.keys(), ...before.keys()])].flatMap((node) =>
    updateOf(node, before.get(node) ?? EMPTY_STATE, after.get(node) ?? EMPTY_STATE),
  );
  const [oldNames, newNames] = [running, next].map(({ configs }) => configs.statements);
  const [oldHosts, newHosts] = [running, next].map(
    ({ topology }) =>
      new Set(topology.nodes.flatMap(({ name, kind }) => (kind === 'host' ? name : []))),
  );
  return {
    nodes,
    statements: Array.from(
      { length: Math.max(oldNames.length, newNames.length) },
      (_, index) => newNames[index] || (oldNames[index] ?? ''),
    ),
    needsDrain: nodes.some(({ states }) => states.switched !== states.new),
    interrupted: nodes
      .filter(({ node }) => oldHosts.has(node) && newHosts.has(node))
      .filter(({ states }) => !states.old.bridge !== !states.new.bridge)
      .map(({ node }) => node),
  };
}
