import type {
  BridgeConfig,
  FlowRule,
  HostConfig,
  Meter,
  PortQueues,
  Queue,
} from '@/lib/devices/config';
import { TABLE } from '@/lib/devices/openflow/tables';
import { renderRuleKey } from '@/lib/devices/render/openflow';
import { isInner } from './rules';
import type { NodeState } from './version';

/** Which version lets packets in. The other only carries those that have its tags. */
export type Side = 'old' | 'new';

/** Those of `first`, joined with their like in `second`, and then the rest of `second`. */
function union<T, K>(
  first: readonly T[] = [],
  second: readonly T[] = [],
  keyOf: (thing: T) => K,
  join: (one: T, other: T) => T = (one) => one,
): T[] {
  const others = new Map(second.map((thing) => [keyOf(thing), thing]));
  const joined = first.map((thing) => {
    const key = keyOf(thing);
    const other = others.get(key);
    others.delete(key);
    return other ? join(thing, other) : thing;
  });
  return [...joined, ...others.values()];
}

const byId = ({ id }: { id: number }): number => id;

/** The guarantees that come first get what they ask for, so a port is never overbooked. */
function fit<T extends Queue>(queues: T[], capacityBps: number): T[] {
  let leftBps = capacityBps;
  return queues.map((queue) => {
    const minBps = Math.min(queue.minBps, leftBps);
    leftBps -= minBps;
    return minBps === queue.minBps ? queue : { ...queue, minBps };
  });
}

/** While the old version lets packets in, each rate is the lower of its two. So all fall before any rises. */
function lower<T extends { minBps: number; maxBps?: number }>(one: T, other: T): T {
  const maxBps = Math.min(one.maxBps ?? Infinity, other.maxBps ?? Infinity);
  const minBps = Math.min(one.minBps, other.minBps);
  return { ...one, minBps, ...(maxBps < Infinity && { maxBps }) };
}

const slower = (one: Meter, other: Meter): Meter => (other.rateBps < one.rateBps ? other : one);

function overlapRules(active: FlowRule[] | undefined, idle: FlowRule[]): FlowRule[] {
  if (active === idle) return active;
  const hostPorts = new Set(
    active?.flatMap((rule) =>
      rule.table === TABLE.admit && !isInner(rule) ? rule.match.in_port : [],
    ),
  );
  const carrying = idle.filter(
    (rule) => isInner(rule) && !(rule.table === TABLE.admit && hostPorts.has(rule.match.in_port)),
  );
  return union(active, carrying, renderRuleKey);
}

function overlapBridges(
  side: Side,
  active?: BridgeConfig,
  idle?: BridgeConfig,
): BridgeConfig | undefined {
  // A host that gains or loses its bridge cannot be half way there.
  if (!idle || (!active && idle.kind === 'host')) return active;
  const isOld = side === 'old';
  const joinPorts = (one: PortQueues, other: PortQueues): PortQueues => ({
    ...one,
    queues: fit(union(one.queues, other.queues, byId, isOld ? lower : undefined), one.capacityBps),
  });
  return {
    ...(active ?? idle),
    rules: overlapRules(active?.rules, idle.rules),
    meters: union(active?.meters, idle.meters, byId, isOld ? slower : undefined),
    ports: union(active?.ports, idle.ports, ({ port }) => port, joinPorts),
  };
}

const readsPayloads = (host?: HostConfig): boolean =>
  host?.filters.some(({ cases }) => cases.some(({ texts }) => texts.length > 0)) ?? false;

/**
 * Bridges rely on a host to read payloads, so its filters change before they start to, and after they
 * stop. A bridge ignores a mark that it does not know.
 */
function filtersOf(side: Side, old?: HostConfig, fresh?: HostConfig): HostConfig['filters'] {
  const isNew = readsPayloads(fresh) || (side === 'new' && !readsPayloads(old));
  return (isNew ? fresh : old)?.filters ?? [];
}

function overlapHosts(side: Side, old?: HostConfig, fresh?: HostConfig): HostConfig | undefined {
  const [active, idle] = side === 'old' ? [old, fresh] : [fresh, old];
  const either = active ?? idle;
  if (!either) return undefined;
  const shapers = union(active?.shapers, idle?.shapers, byId, side === 'old' ? lower : undefined);
  return {
    ...either,
    shapers: fit(shapers, either.capacityBps),
    filters: filtersOf(side, old, fresh),
    routes: union(active?.routes, idle?.routes, ({ address, length }) => `${address}/${length}`),
  };
}

/** A node that holds both versions. `fresh` must have been renumbered against `old`. */
export function overlap(side: Side, old: NodeState, fresh: NodeState): NodeState {
  const [active, idle] = side === 'old' ? [old, fresh] : [fresh, old];
  const bridge = overlapBridges(side, active.bridge, idle.bridge);
  const functions = union(active.functions, idle.functions, ({ port }) => port);
  return {
    bridge,
    host: overlapHosts(side, old.host, fresh.host),
    functions: bridge ? functions : [],
  };
}
