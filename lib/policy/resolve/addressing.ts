import { parseMac, parsePrefix, type Interval } from '@/lib/common/addresses';
import { LimitExceeded } from '@/lib/common/limit';
import { getOrCreate } from '@/lib/common/maps';
import { formatCount } from '@/lib/common/words';
import { ALL, EMPTY } from '@/lib/packets/diagram';
import { FIELD_BITS, type Packet, type PolicyField } from '@/lib/packets/fields';
import type { PacketSet, PacketSpace } from '@/lib/packets/packet-space';
import { hostNodes, type Topology } from '@/lib/topology/model';
import type { Scope } from './scope';

export type Side = 'src' | 'dst';
export const SIDES: readonly Side[] = ['src', 'dst'];

/** How hosts and their addresses become sets of packets. */
export interface Addressing {
  /** The packets that can occur. */
  readonly universe: PacketSet;
  /** Packets from, or to, any of these locations. */
  hosts(side: Side, locations: readonly number[]): PacketSet;
  /** Undefined where the field's own bits should be tested. The prerequisite is left to the caller. */
  test(field: PolicyField, values: Interval): PacketSet | undefined;
  /** The location that sends or receives an example packet, where that is known. */
  hostOf(side: Side, packet: Packet): number | undefined;
}

const only = (value: number): Interval => ({ low: value, high: value });

/** Host 0 is any host that no loop names. */
const MAX_NAMED_HOSTS = 2 ** FIELD_BITS['src.host'] - 1;

/** With no topology, nothing ties a name to an address, so each is a field of its own. */
export class FreeAddressing implements Addressing {
  readonly universe = ALL;
  /** The locations of hosts 1, 2 and so on. */
  private readonly named: number[] = [];
  private readonly numbers = new Map<number, number>();

  constructor(
    private readonly space: PacketSpace,
    private readonly scope: Scope,
  ) {}

  hosts(side: Side, locations: readonly number[]): PacketSet {
    const { space, scope } = this;
    return space.unionAll(
      locations.map((location) => {
        const reference = scope.unknowns[location];
        if (scope.predefinedKind(location)) return ALL;
        if (reference.kind === 'name') return space.equal(`${side}.host`, this.numberOf(location));
        return space.equal(
          reference.kind === 'mac' ? `eth.${side}` : `ip.${side}`,
          reference.address,
        );
      }),
    );
  }

  test(): undefined {
    return undefined;
  }

  hostOf(side: Side, packet: Packet): number | undefined {
    return this.named[(packet[`${side}.host`] ?? 0) - 1];
  }

  private numberOf(location: number): number {
    return getOrCreate(this.numbers, location, () => {
      if (this.named.length < MAX_NAMED_HOSTS) return this.named.push(location);
      throw new LimitExceeded(
        `the loops of a policy can name at most ${formatCount(MAX_NAMED_HOSTS)} hosts`,
      );
    });
  }
}

interface Owned extends Interval {
  host: number;
}

/**
 * A packet carries its sender's and its receiver's own addresses, so a test of an address is a test
 * of the host's number, counted in the topology's order. Of an address within a host's subnet, only
 * the bits past the prefix are left to test.
 */
export class HostAddressing implements Addressing {
  readonly universe: PacketSet;
  private readonly nodes: number[];
  private readonly numbers: Map<number, number>;
  private readonly owned: Record<'eth' | 'ip', Owned[]>;
  private readonly known: Partial<Record<PolicyField, Map<number | string, PacketSet>>> = {};

  constructor(
    private readonly space: PacketSpace,
    topology: Topology,
  ) {
    const { nodes } = topology;
    this.nodes = hostNodes(topology);
    this.numbers = new Map(this.nodes.map((node, host) => [node, host]));
    const sorted = (addresses: (node: number) => Interval): Owned[] =>
      this.nodes.map((node, host) => ({ ...addresses(node), host })).sort((a, b) => a.low - b.low);
    this.owned = {
      eth: sorted((node) => only(parseMac(nodes[node].mac!)!)),
      ip: sorted((node) => parsePrefix(nodes[node].subnet ?? nodes[node].ip!)!),
    };
    const everyone = space.range('dst.host', { low: 0, high: this.nodes.length - 1 });
    this.universe = space.unionAll(
      this.nodes.map((_, host) =>
        space.range(
          'src.host',
          only(host),
          space.subtract(everyone, space.equal('dst.host', host)),
        ),
      ),
    );
  }

  hosts(side: Side, locations: readonly number[]): PacketSet {
    return this.space.unionAll(
      locations.map((node) => this.space.equal(`${side}.host`, this.numbers.get(node)!)),
    );
  }

  test(field: PolicyField, values: Interval): PacketSet | undefined {
    const isIp = field === 'ip.src' || field === 'ip.dst';
    if (!isIp && field !== 'eth.src' && field !== 'eth.dst') return undefined;
    const key = values.low === values.high ? values.low : `${values.low} ${values.high}`;
    return getOrCreate((this.known[field] ??= new Map()), key, () => {
      const { space } = this;
      const hostField = field.endsWith('src') ? 'src.host' : 'dst.host';
      const sets = overlapping(this.owned[isIp ? 'ip' : 'eth'], values).map(
        ({ low, high, host }) => {
          const offsets = { low: values.low - low, high: values.high - low };
          return space.range(
            hostField,
            only(host),
            space.range(field, offsets, ALL, Math.round(Math.log2(high - low + 1))),
          );
        },
      );
      return sets.length > 0 ? space.unionAll(sets) : EMPTY;
    });
  }

  hostOf(side: Side, packet: Packet): number {
    return this.nodes[packet[`${side}.host`] ?? 0];
  }
}

/** `owned` is sorted, and its intervals are disjoint. */
function overlapping(owned: Owned[], values: Interval): Owned[] {
  let first = 0;
  for (let past = owned.length; first < past;) {
    const middle = (first + past) >> 1;
    if (owned[middle].high < values.low) first = middle + 1;
    else past = middle;
  }
  let end = first;
  while (end < owned.length && owned[end].low <= values.high) end++;
  return owned.slice(first, end);
}
