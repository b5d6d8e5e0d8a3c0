import { setTimeout as sleep } from 'node:timers/promises';
import type { FlowRule } from '@/lib/devices/config';
import { renderRuleKey } from '@/lib/devices/render/openflow';
import type { Update } from '@/lib/update/stages';
import type { NodeState } from '@/lib/update/version';
import type { Devices } from './devices';

/** How long the rules must count nothing. A packet that waits longer than this in one queue is lost. */
export const DRAIN_QUIET_MS = 100;
/** By then the rules go, even if a packet goes round in circles or a node does not answer. */
export const DRAIN_CEILING_MS = 3000;

function rulesLost(from: NodeState, to: NodeState): FlowRule[] {
  const kept = new Set(to.bridge?.rules.map(renderRuleKey));
  return from.bridge?.rules.filter((rule) => !kept.has(renderRuleKey(rule))) ?? [];
}

/** Waits until no packet is left on what the nodes lose in going to this stage. False at the ceiling. */
export async function drain(
  devices: Pick<Devices, 'countPackets'>,
  update: Pick<Update, 'nodes'>,
  to: 'old' | 'new',
): Promise<boolean> {
  const from = to === 'new' ? 'switched' : 'prepared';
  const changing = update.nodes.filter(({ states }) => states[from] !== states[to]);
  if (changing.length === 0) return true;
  const losses = changing
    .map(({ node, states }) => ({ node, rules: rulesLost(states[from], states[to]) }))
    .filter(({ rules }) => rules.length > 0);

  // A count that failed equals no other.
  const count = (): Promise<number[]> =>
    Promise.all(
      losses.map(({ node, rules }) => devices.countPackets(node, rules).catch(() => NaN)),
    );
  const ending = new AbortController();
  const { signal } = ending;
  const untilQuiet = async (): Promise<boolean> => {
    for (let before = await count(); ;) {
      await sleep(DRAIN_QUIET_MS, undefined, { signal });
      const after = await count();
      if (after.every((packets, index) => packets === before[index])) return true;
      before = after;
    }
  };
  try {
    return await Promise.race([untilQuiet(), sleep(DRAIN_CEILING_MS, false, { signal })]);
  } finally {
    ending.abort();
  }
}
