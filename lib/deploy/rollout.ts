import { messageOf } from '@/lib/common/message';
import type { NodeUpdate, Stage, Update } from '@/lib/update/stages';
import type { NodeState } from '@/lib/update/version';

/** Each step brings every node from one stage to its neighbour, and may be run again. */
const MOVES = {
  preparing: ['old', 'prepared'],
  switching: ['prepared', 'switched'],
  cleaning: ['switched', 'new'],
  'switching-back': ['switched', 'prepared'],
  'cleaning-back': ['prepared', 'old'],
} as const satisfies Record<string, readonly [Stage, Stage]>;

export type RolloutStep = keyof typeof MOVES;

export interface NodeFault {
  node: string;
  message: string;
}

/** What a rollout acts on. */
export interface RolloutWorld {
  /** Rejects when the node fails or does not answer in time. */
  setNode(node: string, state: NodeState): Promise<void>;
  /** Resolves once no packet is left on the rules that the nodes lose in going to this stage. */
  drain(to: 'old' | 'new'): Promise<void>;
  /** Must outlast a crash before it resolves. `faults` are the reason for turning back. */
  record(step: RolloutStep, faults: NodeFault[]): Promise<void>;
  /** A node has reached a stage, or with a message, has failed to. */
  report(node: string, stage: Stage, message?: string): void;
  /** Pauses before another try of nodes that may still use the new version. False gives them up. */
  waitFor(nodes: string[]): Promise<boolean>;
}

export interface RolloutResult {
  ended: 'new' | 'old';
  /** Nodes that may hold something else, and must be set again when they can be. */
  behind: NodeFault[];
}

async function move(
  nodes: NodeUpdate[],
  step: RolloutStep,
  world: RolloutWorld,
): Promise<NodeFault[]> {
  const [from, to] = MOVES[step];
  const faults = await Promise.all(
    nodes.map(async ({ node, states }) => {
      try {
        if (states[from] !== states[to]) await world.setNode(node, states[to]);
        world.report(node, to);
        return [];
      } catch (error) {
        const message = messageOf(error);
        world.report(node, to, message);
        return [{ node, message }];
      }
    }),
  );
  return faults.flat();
}

/** A node that cannot be switched back may still use the new version, so the others keep that for it. */
async function switchBack({ nodes }: Update, world: RolloutWorld): Promise<NodeFault[]> {
  for (let left = nodes; ;) {
    const faults = await move(left, 'switching-back', world);
    const names = faults.map(({ node }) => node);
    if (faults.length === 0 || !(await world.waitFor(names))) return faults;
    left = left.filter(({ node }) => names.includes(node));
  }
}

/**
 * Takes an update to its end from the last step that was recorded. A fault before every node has
 * switched undoes it all. After that the new version is in force, and only leftovers remain.
 */
export async function rollOut(
  update: Update,
  world: RolloutWorld,
  recorded: RolloutStep = 'preparing',
): Promise<RolloutResult> {
  let step = recorded;
  const go = async (next: RolloutStep, faults: NodeFault[] = []): Promise<void> => {
    await world.record(next, faults);
    step = next;
  };
  const at = (wanted: RolloutStep): boolean => step === wanted;

  if (at('preparing')) {
    const faults = await move(update.nodes, 'preparing', world);
    await go(faults.length > 0 ? 'cleaning-back' : 'switching', faults);
  }
  if (at('switching')) {
    const faults = await move(update.nodes, 'switching', world);
    await go(faults.length > 0 ? 'switching-back' : 'cleaning', faults);
  }
  if (at('cleaning')) {
    if (update.needsDrain) await world.drain('new');
    return { ended: 'new', behind: await move(update.nodes, 'cleaning', world) };
  }
  let stragglers: NodeFault[] = [];
  if (at('switching-back')) {
    stragglers = await switchBack(update, world);
    await world.drain('old');
    await go('cleaning-back');
  }
  const faults = await move(update.nodes, 'cleaning-back', world);
  const others = stragglers.filter(({ node }) => !faults.some((fault) => fault.node === node));
  return { ended: 'old', behind: [...faults, ...others] };
}
