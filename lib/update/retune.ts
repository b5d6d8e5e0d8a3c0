import { checkRates } from '@/lib/check';
import type { IntendedStatement } from '@/lib/check/intent';
import type { Ledger, LedgerEntry } from '@/lib/check/ledger';
import { getOrCreate } from '@/lib/common/maps';
import type { Plan } from '@/lib/compiler/plan';
import { meterOf, type BridgeConfig, type HostConfig } from '@/lib/devices/config';
import type { Version } from './version';

/** A statement's caps and guaranteed classes, the same ones and in the same order as when it was checked. */
export type StatementRates = Pick<IntendedStatement, 'name' | 'caps' | 'paths'>;

interface Needs {
  minBps: number;
  maxBps: number | undefined;
}

const keyOf = (part: LedgerEntry['part'], id: number, port = 0): string => `${part} ${port} ${id}`;

/** A rate of 0 takes other rules, so it is no mere change of rate. */
function outlineOf({ packets, constraints, statements, trees, down, bridged }: Plan): string {
  return JSON.stringify(
    [packets, constraints, statements, trees, down ?? [], bridged ?? []],
    (key, value) => (key === 'minBps' || key === 'maxBps' ? value > 0 : value),
  );
}

/** Whether two plans for one topology send the same packets the same ways. */
export function differsOnlyInRates(one: Plan, other: Plan): boolean {
  return outlineOf(one) === outlineOf(other);
}

function needsByNode(ledger: Ledger, rates: StatementRates[]): Map<string, Map<string, Needs>> {
  const entries = new Map(ledger);
  const needs = new Map<string, Map<string, Needs>>();
  for (const { name, caps, paths } of rates) {
    for (const { node, part, port, id, cap, paths: carried } of entries.get(name) ?? []) {
      getOrCreate(needs, node, () => new Map()).set(keyOf(part, id, port), {
        minBps: carried.reduce((sum, [path, times]) => sum + times * paths[path].minBps, 0),
        maxBps: cap === undefined ? undefined : caps[cap].maxBps,
      });
    }
  }
  return needs;
}

function retuneBridge(bridge: BridgeConfig, needs: Map<string, Needs>): BridgeConfig {
  return {
    ...bridge,
    meters: bridge.meters.map((meter) => {
      const need = needs.get(keyOf('meters', meter.id));
      return need ? meterOf(meter.id, need.maxBps!) : meter;
    }),
    ports: bridge.ports.map((one) => ({
      ...one,
      queues: one.queues.map((queue) => {
        const need = needs.get(keyOf('queues', queue.id, one.port));
        return need ? { ...queue, minBps: need.minBps } : queue;
      }),
    })),
  };
}

function retuneHost(host: HostConfig, needs: Map<string, Needs>): HostConfig {
  const shapers = host.shapers.map((shaper) => ({
    ...shaper,
    ...needs.get(keyOf('shapers', shaper.id)),
  }));
  return { ...host, shapers };
}

/**
 * Gives a checked version other rates for some statements, and keeps all its rules. `ledger` is from
 * its check. The faults say why devices could not hold the result; with none, it passes the checker.
 */
export function retune(
  { topology, configs }: Version,
  ledger: Ledger,
  rates: StatementRates[],
): { version: Version; faults: string[] } {
  const needs = needsByNode(ledger, rates);
  const each = <Config extends { node: string }>(
    all: Config[],
    change: (config: Config, needs: Map<string, Needs>) => Config,
  ): Config[] => all.map((one) => (needs.has(one.node) ? change(one, needs.get(one.node)!) : one));
  const bridges = each(configs.bridges, retuneBridge);
  const retuned = { ...configs, bridges, hosts: each(configs.hosts, retuneHost) };
  return { version: { topology, configs: retuned }, faults: checkRates(topology, retuned) };
}
