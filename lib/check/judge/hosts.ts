import { parseMac, parsePrefix } from '@/lib/common/addresses';
import { getOrCreate } from '@/lib/common/maps';
import type { HostCase, Prefix, Shaper, Translation } from '@/lib/devices/config';
import { EMPTY } from '@/lib/packets/diagram';
import type { Device } from '../network/wiring';
import type { FrameSet } from '../symbolic/frame-sets';
import { maskOf, type Frames, type Headers } from '../symbolic/frames';
import { and, type Word } from '../symbolic/words';

/** Addresses that lead to a host. */
export interface Address {
  prefix: Prefix;
  /** Any one of them, as a source and as a destination. */
  src: Word;
  dst: Word;
}

export interface Host {
  /** As in a plan. */
  number: number;
  device: Device;
  name: string;
  mac: number;
  own: Address;
  /** What NAT makes of its own. */
  aliases: Address[];
  shapers: Map<number, Shaper>;
  filters: PrefixMap<HostCase[]>;
}

export const covers = (outer: Prefix, inner: Prefix): boolean =>
  outer.length <= inner.length && and(inner.address, maskOf(outer)) === outer.address;

class PrefixMap<T> {
  private readonly byLength = new Map<number, Map<number, [Prefix, T]>>();

  add(prefix: Prefix, value: T): void {
    getOrCreate(this.byLength, prefix.length, () => new Map()).set(prefix.address, [prefix, value]);
  }

  /** The entries that hold the prefix, or lie in it. */
  overlapping(prefix: Prefix): [Prefix, T][] {
    const found: [Prefix, T][] = [];
    for (const [length, entries] of this.byLength) {
      if (length > prefix.length) {
        for (const entry of entries.values()) if (covers(prefix, entry[0])) found.push(entry);
      } else {
        const entry = entries.get(and(prefix.address, maskOf({ address: 0, length })));
        if (entry) found.push(entry);
      }
    }
    return found;
  }
}

function addressOf(frames: Frames, prefix: Prefix): Address {
  const [src, dst] = [frames.addressIn('ip_src', prefix), frames.addressIn('ip_dst', prefix)];
  return { prefix, src, dst };
}

/**
 * The hosts, in the order of their numbers. A translation into addresses that lead elsewhere gives
 * no alias, so the packets that it is applied to are found to be changed.
 */
export function hostsOf(
  frames: Frames,
  devices: Iterable<Device>,
  translations: readonly Translation[],
): Host[] {
  const owners = new PrefixMap<Host>();
  const hosts = [...devices]
    .filter(({ node }) => node.kind === 'host')
    .map((device, number): Host => {
      const { name, mac, ip, subnet } = device.node;
      const { low, high } = parsePrefix(subnet ?? ip!)!;
      const own = addressOf(frames, { address: low, length: Math.clz32(high - low) });
      const shapers = new Map(device.host?.shapers.map((shaper) => [shaper.id, shaper]));
      const filters = new PrefixMap<HostCase[]>();
      for (const { destinations, cases } of device.host?.filters ?? [])
        for (const prefix of destinations) filters.add(prefix, cases);
      return { number, device, name, mac: parseMac(mac!)!, own, aliases: [], shapers, filters };
    });
  for (const host of hosts) owners.add(host.own.prefix, host);

  // One NAT may translate what another has, so this goes on until nothing is new.
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const { from, to } of translations) {
      for (const [inside, host] of owners.overlapping(from)) {
        const prefix = { ...inside, address: to.address + inside.address - from.address };
        if (!covers(from, inside) || owners.overlapping(prefix).length > 0) continue;
        owners.add(prefix, host);
        host.aliases.push(addressOf(frames, prefix));
        isGrowing = true;
      }
    }
  }
  return hosts;
}

/** Splits untagged IPv4 packets to `to` by the case of the host's filters that decides them. */
export function filter(
  frames: Frames,
  host: Host,
  to: Prefix,
  headers: Headers,
  set: FrameSet,
): [FrameSet, HostCase?][] {
  const parts: [FrameSet, HostCase?][] = [];
  for (const [prefix, cases] of host.filters.overlapping(to)) {
    const filtered = frames.sets.intersect(set, frames.within(headers.ip_dst, prefix));
    parts.push(...frames.decide(cases, headers, filtered));
    set = frames.sets.subtract(set, filtered);
  }
  return set === EMPTY ? parts : [...parts, [set]];
}

/** Unions of one set for each host, over any choice of hosts. Runs of hosts are joined only once. */
export class HostUnions {
  private readonly whole = new Map<number, FrameSet>();

  constructor(
    private readonly frames: Frames,
    private readonly hosts: readonly Host[],
    private readonly setOf: (host: Host) => FrameSet,
  ) {}

  /** `numbers` rise, and are all from `low` up to, but not including, `high`. */
  of(numbers: readonly number[], low = 0, high = this.hosts.length): FrameSet {
    if (numbers.length === 0) return EMPTY;
    const join = (): FrameSet => {
      if (high - low === 1) return this.setOf(this.hosts[low]);
      const middle = (low + high) >> 1;
      const cut = numbers.findLastIndex((number) => number < middle) + 1;
      return this.frames.sets.union(
        this.of(numbers.slice(0, cut), low, middle),
        this.of(numbers.slice(cut), middle, high),
      );
    };
    const isWhole = numbers.length === high - low;
    return isWhole ? getOrCreate(this.whole, low * this.hosts.length + high, join) : join();
  }
}
