import { formatPrefix } from '@/lib/devices/config';
import { renderMeter, renderRule, renderRuleKey } from '@/lib/devices/render/openflow';
import { PARTS, type Part } from '@/lib/update/changes';
import type { NodeState } from '@/lib/update/version';
import type { Difference } from '../devices';

type Entry = [key: string | number, text: string];

const ENTRIES: Record<Part, (state: NodeState) => Entry[] | undefined> = {
  rules: ({ bridge }) => bridge?.rules.map((rule) => [renderRuleKey(rule), renderRule(rule)]),
  meters: ({ bridge }) => bridge?.meters.map((meter) => [meter.id, renderMeter(meter)]),
  queues: ({ bridge }) =>
    bridge?.ports.flatMap(({ port, capacityBps, queues }) =>
      queues.map(({ id, minBps }): Entry => {
        const name = `port ${port} queue ${id}`;
        return [name, `${name} max-rate=${capacityBps} min-rate=${minBps}`];
      }),
    ),
  shapers: ({ host }) =>
    host?.shapers.map(({ id, minBps, maxBps = host.capacityBps }) => [
      id,
      `shaper ${id} rate ${minBps}bit ceil ${maxBps}bit`,
    ]),
  filters: ({ host }) =>
    host?.filters.map(({ destinations, cases }) => {
      const name = `to ${destinations.map(formatPrefix).join(', ')}`;
      return [name, `${name}: ${canonical(cases)}`];
    }),
  routes: ({ host }) => host?.routes.map((route) => [formatPrefix(route), formatPrefix(route)]),
  functions: ({ functions }) =>
    functions.map(({ port, name, program }) => [
      port,
      `${JSON.stringify(name)} on port ${port}: ${canonical(program)}`,
    ]),
};

/** JSON with its keys in order, since a state that was stored may come back with them in another. */
function canonical(value: unknown): string {
  return JSON.stringify(value, (_, part) =>
    part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part,
  );
}

export function differencesBetween(held: NodeState, wanted: NodeState): Difference[] {
  return PARTS.flatMap((part) => {
    const [is, should] = [held, wanted].map((state) => new Map(ENTRIES[part](state)));
    return [...new Set([...should.keys(), ...is.keys()])].flatMap((key): Difference[] => {
      const [found, text] = [is.get(key), should.get(key)];
      if (found === text) return [];
      return [
        { part, kind: !found ? 'missing' : text ? 'changed' : 'extra', text: found ?? text! },
      ];
    });
  });
}
