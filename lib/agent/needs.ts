import type { Abilities } from '@/lib/deploy/drivers/describe';
import { hasTexts } from '@/lib/devices/render/linux/iptables';
import type { NodeState } from '@/lib/update/version';

/** What a node's config asks of its machine. Far smaller than the config. */
export interface Needs {
  bridge: boolean;
  interface: boolean;
  shapers: boolean;
  abilities: (keyof Abilities)[];
  queuePorts: number[];
  /** Where external appliances are plugged in. */
  appliancePorts: number[];
}

export function needsOf({ bridge, host, functions }: NodeState): Needs {
  const programs = functions.flatMap(({ program }) => (typeof program === 'string' ? [] : program));
  const { shapers = [], filters = [] } = host ?? {};
  const queuePorts = bridge?.ports.map(({ port }) => port) ?? [];
  const uses: Abilities = {
    meters: bridge !== undefined && bridge.meters.length > 0,
    tc: host !== undefined || queuePorts.length > 0,
    nft: filters.length > 0,
    stringMatch: [...filters, ...programs].some(({ cases }) => hasTexts(cases)),
    functions: programs.length > 0,
  };
  return {
    bridge: bridge !== undefined,
    interface: host !== undefined,
    shapers: shapers.length > 0,
    abilities: (Object.keys(uses) as (keyof Abilities)[]).filter((name) => uses[name]),
    queuePorts,
    appliancePorts: functions.flatMap(({ program, port, returnPort }) =>
      program === 'external' ? [...new Set([port, returnPort])] : [],
    ),
  };
}
