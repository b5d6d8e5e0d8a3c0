import { renderRule, renderRuleKey } from '@/lib/devices/render/openflow';
import type { NodeState } from './version';

export const PARTS = [
  'rules',
  'meters',
  'queues',
  'shapers',
  'filters',
  'routes',
  'functions',
] as const;
export type Part = (typeof PARTS)[number];

export interface Tally {
  added: number;
  changed: number;
  removed: number;
}

/** How one state of a node differs from another. Parts that do not are left out. */
export type NodeChanges = Partial<Record<Part, Tally>>;

type Entry = [key: string | number, value: string];

const json = JSON.stringify;

const ENTRIES: Record<Part, (state: NodeState) => Entry[] | undefined> = {
  rules: ({ bridge }) => bridge?.rules.map((rule) => [renderRuleKey(rule), renderRule(rule)]),
  meters: ({ bridge }) =>
    bridge?.meters.map(({ id, rateBps, burstBits }) => [id, json([rateBps, burstBits])]),
  queues: ({ bridge }) =>
    bridge?.ports.flatMap(({ port, capacityBps, queues }) =>
      queues.map(({ id, minBps }): Entry => [`${port} ${id}`, json([minBps, capacityBps])]),
    ),
  shapers: ({ host }) =>
    host?.shapers.map(({ id, minBps, maxBps }) => [id, json([minBps, maxBps, host.capacityBps])]),
  filters: ({ host }) =>
    host?.filters.map(({ destinations, cases }) => [
      json(destinations),
      json(
        cases.map(({ match, texts, drops, counts, shaper, mark }) => [
          match,
          texts,
          drops,
          counts,
          shaper,
          mark,
        ]),
      ),
    ]),
  routes: ({ host }) => host?.routes.map((route) => [json(route), '']),
  functions: ({ functions }) =>
    functions.map(({ port, name, program }) => [port, json([name, program])]),
};

export function changesBetween(before: NodeState, after: NodeState): NodeChanges {
  const changes: NodeChanges = {};
  for (const part of PARTS) {
    // A change of rates shares these with the state before it, and they are slow to compare.
    if (part === 'rules' && before.bridge?.rules === after.bridge?.rules) continue;
    if (part === 'filters' && before.host?.filters === after.host?.filters) continue;
    const left = new Map(ENTRIES[part](before));
    const tally = { added: 0, changed: 0, removed: 0 };
    for (const [key, value] of ENTRIES[part](after) ?? []) {
      if (!left.has(key)) tally.added++;
      else if (left.get(key) !== value) tally.changed++;
      left.delete(key);
    }
    tally.removed = left.size;
    if (tally.added + tally.changed + tally.removed > 0) changes[part] = tally;
  }
  return changes;
}

/** A host with an empty bridge is not the same as one with none, which is joined straight to its link. */
export function isSameState(before: NodeState, after: NodeState): boolean {
  const hasSameBridge = !before.bridge === !after.bridge;
  return hasSameBridge && Object.keys(changesBetween(before, after)).length === 0;
}
