import { getOrCreate, groupBy } from '@/lib/common/maps';
import {
  LOCAL_PORT,
  type DeviceConfigs,
  type FlowRule,
  type Meter,
  type Shaper,
} from '@/lib/devices/config';
import { TABLE } from '@/lib/devices/openflow/tables';
import { prefixOf } from '@/lib/devices/prefixes';
import type { Topology } from '@/lib/topology/model';
import type { StatementRates } from '@/lib/update/retune';
import { statementOf } from '@/lib/update/rules';
import type { Device, Network } from '../simulator/network';
import type { RuleSubject } from './loads';

/** What the policy promises one class. */
export interface Guarantee {
  statement: string;
  src: string;
  dst: string;
  minBps: number;
}

export function guaranteesOf(
  { statements }: { statements: StatementRates[] },
  { nodes }: Topology,
): Guarantee[] {
  const hosts = nodes.filter(({ kind }) => kind === 'host').map(({ name }) => name);
  return statements.flatMap(({ name: statement, paths }) =>
    paths.map(({ src, dst, minBps }) => ({ statement, src: hosts[src], dst: hosts[dst], minBps })),
  );
}

/** A class that has a rule of its own or, with no `dst`, a sender that has a meter or a shaper. */
export interface ClassPlace {
  statement: number;
  src: string;
  dst: string | null;
  minBps: number;
  /** The rules of the first bridge that count it before its meter. A sender may have only a shaper. */
  counter?: { node: string; subject: RuleSubject };
  /** The class's own rule on that bridge. With no actions, it is a cap of 0. */
  rule?: FlowRule;
  meter?: Meter;
  shaper?: Shaper;
}

/** By statement and sender. */
type Senders = Map<string, { whole: ClassPlace; classes: ClassPlace[] }>;

function senderIn(senders: Senders, statement: number, src: string) {
  return getOrCreate(senders, `${statement} ${src}`, () => ({
    whole: { statement, src, dst: null, minBps: 0 },
    classes: [],
  }));
}

function addRules(senders: Senders, device: Device, hosts: Map<number | undefined, string>): void {
  const { name: node } = device.node;
  const meters = new Map(device.bridge?.meters.map((meter) => [meter.id, meter]));
  for (const rule of device.bridge?.rules ?? []) {
    const { in_port: port, eth_dst: mac } = rule.match;
    const isOwn = rule.table === TABLE.ingress && typeof mac === 'number';
    if (port === undefined || !(isOwn || rule.meter !== undefined)) continue;
    const statement = statementOf(rule);
    const src = port === LOCAL_PORT ? node : device.wires.get(port)!.peer;
    const { whole, classes } = senderIn(senders, statement, src);
    const meter = meters.get(rule.meter ?? 0);
    if (isOwn) {
      const counter = { node, subject: { statement, as: 'entered', port, mac } as const };
      classes.push({ statement, src, dst: hosts.get(mac)!, minBps: 0, counter, rule, meter });
    } else {
      whole.counter = { node, subject: { statement, as: 'sent', port } };
      whole.meter = meter;
    }
  }
}

/** A class that has a cap of its own has a shaper of its own, which its receiver's address picks. */
function addShapers(senders: Senders, { host }: Device, { devices }: Network): void {
  if (!host) return;
  const addresses = new Map<number | undefined, Set<number>>();
  for (const { destinations, cases } of host.filters) {
    const all = new Set(destinations.map(({ address }) => address));
    for (const { shaper } of cases) addresses.set(shaper, all);
  }
  for (const [statement, shapers] of groupBy(host.shapers, (shaper) => shaper.statement)) {
    const { whole, classes } = senderIn(senders, statement, host.node);
    const capped = new Map<number, ClassPlace>();
    for (const place of classes.filter(({ meter }) => meter)) {
      const { subnet, ip } = devices.get(place.dst!)!.node;
      capped.set(prefixOf(subnet ?? ip!).address, place);
    }
    if (capped.size === 0) whole.shaper = shapers[0];
    for (const shaper of shapers) {
      for (const address of addresses.get(shaper.id) ?? []) {
        const place = capped.get(address);
        if (place) place.shaper = shaper;
      }
    }
  }
}

export function classPlaces(
  network: Network,
  { statements }: DeviceConfigs,
  hostsByMac: Map<number | undefined, string>,
  guarantees: readonly Guarantee[],
): ClassPlace[] {
  const senders: Senders = new Map();
  for (const device of network.devices.values()) addRules(senders, device, hostsByMac);
  for (const device of network.devices.values()) addShapers(senders, device, network);
  const keyOf = (...names: (string | null)[]): string => JSON.stringify(names);
  const promised = new Map(
    guarantees.map(({ statement, src, dst, minBps }) => [keyOf(statement, src, dst), minBps]),
  );
  return [...senders.values()].flatMap(({ whole, classes }) => {
    for (const place of classes) {
      place.minBps = promised.get(keyOf(statements[place.statement], place.src, place.dst)) ?? 0;
      whole.minBps += place.minBps;
    }
    if (!whole.meter && !whole.shaper) return classes;
    if (classes.length !== 1) return [whole, ...classes];
    // All that the sender sends is of this one class.
    const [only] = classes;
    const { counter = only.counter, meter = only.meter, shaper } = whole;
    return { ...only, counter, meter, shaper };
  });
}
