import {
  formatPrefix,
  type BridgeConfig,
  type DeviceConfigs,
  type FunctionConfig,
  type HostConfig,
  type PacketTest,
  type Prefix,
} from '@/lib/devices/config';
import { ETH_TYPE } from '@/lib/packets/fields';
import type { Device } from '../network/wiring';
import { isWhole, matchFault, ruleFault } from './rules';

type Faults = Generator<string>;

/** Open vSwitch's `linux-htb` makes no queue with a higher id, and its packets would lose their guarantee. */
const MAX_QUEUE = 61_439;

function* repeated<T>(what: string, items: readonly T[]): Faults {
  const seen = new Set<T>();
  for (const item of items) {
    if (seen.has(item)) yield `${what} ${item} is given twice`;
    seen.add(item);
  }
}

function* testFaults(cases: readonly PacketTest[]): Faults {
  for (const { match } of cases) {
    const fault = matchFault({ ...match, eth_type: ETH_TYPE.ipv4 });
    if (fault) yield `in a case, ${fault}`;
  }
}

const sizeOf = ({ length }: Prefix): number => 2 ** (32 - length);

function* prefixFaults(prefixes: readonly Prefix[]): Faults {
  for (const prefix of prefixes) {
    if (!isWhole(prefix.length, 32) || !isWhole(prefix.address / sizeOf(prefix), 2 ** 32 - 1))
      yield `${formatPrefix(prefix)} is not a prefix`;
  }
}

function* bridgeFaults({ rules, meters, ports }: BridgeConfig, device: Device): Faults {
  yield* repeated(
    'meter',
    meters.map(({ id }) => id),
  );
  yield* repeated(
    'port',
    ports.map(({ port }) => port),
  );
  for (const { port, queues } of ports) {
    if (!device.ports.has(port)) yield `port ${port} has queues and no link`;
    yield* repeated(
      `on port ${port}, queue`,
      queues.map(({ id }) => id),
    );
  }
  for (const rule of rules) {
    const fault = ruleFault(rule, device);
    if (fault) yield `in a rule of table ${rule.table} with priority ${rule.priority}, ${fault}`;
  }
}

function* hostFaults({ shapers, filters, routes }: HostConfig, { node }: Device): Faults {
  if (node.kind !== 'host') yield 'it is not a host';
  const ids = shapers.map(({ id }) => id);
  yield* repeated('shaper', ids);
  const known = new Set(ids);
  for (const { cases } of filters) {
    yield* testFaults(cases);
    for (const { shaper, drops, counts, mark = 0 } of cases) {
      if (shaper !== undefined && !known.has(shaper)) yield `there is no shaper ${shaper}`;
      if (counts && !drops) yield 'a case counts packets that it does not drop';
      if (!isWhole(mark, 2 ** 48 - 1)) yield 'a mark is not a MAC address';
    }
  }
  const destinations = filters.flatMap((filter) => filter.destinations);
  yield* prefixFaults([...destinations, ...routes]);
  destinations.sort((a, b) => a.address - b.address);
  for (const [at, prefix] of destinations.entries()) {
    if (destinations[at + 1]?.address < prefix.address + sizeOf(prefix))
      yield `the filters name an address of ${formatPrefix(prefix)} twice`;
  }
}

function* functionFaults(config: FunctionConfig, { node, ports, functions }: Device): Faults {
  const { name, port, returnPort, program } = config;
  if (!node.functions?.includes(name)) yield `it does not offer ${name}`;
  if (ports.has(port) || ports.has(returnPort) || functions.get(port) !== config)
    yield `a port of ${name} is in use`;
  if (typeof program === 'string') return;
  yield* testFaults(program.cases);
  const { translations = [], replies = [] } = program.nat ?? {};
  yield* prefixFaults([...replies, ...translations.flatMap(({ from, to }) => [from, to])]);
  if (translations.some(({ from, to }) => from.length !== to.length))
    yield `${name} translates a prefix into one of another length`;
}

function* rateFaults({ bridge, host }: Device): Faults {
  for (const { id, rateBps, burstBits } of bridge?.meters ?? []) {
    if (![id, rateBps, burstBits].every((value) => isWhole(value, Infinity, 1)))
      yield `meter ${id} needs an id, a rate and a burst that are whole and above 0`;
  }
  for (const { port, queues } of bridge?.ports ?? []) {
    for (const { id, minBps } of queues) {
      if (!isWhole(id, MAX_QUEUE, 1) || !isWhole(minBps))
        yield `queue ${id} of port ${port} needs an id from 1 to ${MAX_QUEUE} and a whole rate`;
    }
  }
  for (const { id, minBps, maxBps = 1 } of host?.shapers ?? []) {
    if (!isWhole(id, Infinity, 1) || !isWhole(minBps) || !isWhole(maxBps, Infinity, 1))
      yield `shaper ${id} needs whole rates, and an id and a limit above 0`;
  }
}

const refusal = (node: string, fault: string): string =>
  `${node} would refuse its config: ${fault}`;

export function* rateRefusals(device: Device): Faults {
  for (const fault of rateFaults(device)) yield refusal(device.node.name, fault);
}

/** What devices would refuse. What the configs do is defined only if there is nothing. */
export function* refusals(devices: Map<string, Device>, configs: DeviceConfigs): Faults {
  function* each<Config extends { node: string }>(
    all: readonly Config[],
    faultsOf: (config: Config, device: Device) => Faults,
  ): Faults {
    for (const config of all) {
      const device = devices.get(config.node);
      for (const fault of device ? faultsOf(config, device) : ['the topology has no such node'])
        yield refusal(config.node, fault);
    }
  }
  yield* repeated(
    'the bridge of',
    configs.bridges.map(({ node }) => node),
  );
  yield* repeated(
    'the config of',
    configs.hosts.map(({ node }) => node),
  );
  yield* each(configs.bridges, bridgeFaults);
  yield* each(configs.hosts, hostFaults);
  yield* each(configs.functions, functionFaults);
  for (const device of devices.values()) yield* rateRefusals(device);
}
