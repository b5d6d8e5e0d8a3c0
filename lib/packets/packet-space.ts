import type { Interval } from '@/lib/common/addresses';
import { getOrCreate } from '@/lib/common/maps';
import { ALL, Diagrams, EMPTY } from './diagram';
import { ETH_TYPE, FIELD_BITS, FIELDS, PREREQUISITES, type Field, type Packet } from './fields';

/** A set of packets: a node of one PacketSpace. */
export type PacketSet = number;

/** Some of a list of sets, each with its place in that list. The others are empty. */
export interface SomeSets {
  sets: PacketSet[];
  places: number[];
}

/** The values of a field whose bits under `mask` are `value`, and what they leave of some sets. */
export interface Slice {
  value: number;
  mask: number;
  rest: SomeSets;
}

/** Sets as plain data: each node is a variable and two children, numbered from 2. */
export interface StoredSets {
  payloads: string[];
  nodes: number[];
  roots: number[];
}

const FIRST_PAYLOAD_VARIABLE = FIELDS.reduce((sum, field) => sum + FIELD_BITS[field], 0);
const POWERS = Float64Array.from({ length: 49 }, (_, exponent) => 2 ** exponent);

interface Order {
  fieldOf: Field[];
  /** The variable just past each field. */
  ends: Record<Field, number>;
  /** What a set bit of each header variable is worth. The most significant bit comes first. */
  weights: number[];
}

function orderOf(fields: Field[]): Order {
  const fieldOf = fields.flatMap((field) => Array<Field>(FIELD_BITS[field]).fill(field));
  const entries = FIELDS.map((field) => [field, fieldOf.lastIndexOf(field) + 1]);
  const ends: Order['ends'] = Object.fromEntries(entries);
  return { fieldOf, ends, weights: fieldOf.map((field, at) => POWERS[ends[field] - at - 1]) };
}

const USUAL_ORDER = orderOf(FIELDS);

/** Sets of packets, with one variable for each header bit and one for each text of a payload test. */
export class PacketSpace extends Diagrams {
  private readonly protocols = new Map<Field, PacketSet>();
  private readonly projections = {
    plain: new Map<PacketSet, PacketSet>(),
    any: new Map<PacketSet, PacketSet>(),
    lifted: new Map<PacketSet, PacketSet>(),
  };

  private readonly order: Order;

  /**
   * Sets that differ only in the `lifted` field, which is tested before all others, share the rest of
   * their nodes. A space that has one is not for storing, or for making rules from.
   */
  constructor(
    readonly payloads: readonly string[] = [],
    readonly lifted?: Field,
  ) {
    super();
    this.order = lifted
      ? orderOf([lifted, ...FIELDS.filter((one) => one !== lifted)])
      : USUAL_ORDER;
  }

  static restore(stored: StoredSets): { space: PacketSpace; sets: PacketSet[] } {
    const space = new PacketSpace(stored.payloads);
    const ids = [EMPTY, ALL];
    for (let at = 0; at < stored.nodes.length; at += 3) {
      ids.push(space.node(stored.nodes[at], ids[stored.nodes[at + 1]], ids[stored.nodes[at + 2]]));
    }
    return { space, sets: stored.roots.map((root) => ids[root]) };
  }

  store(sets: readonly PacketSet[]): StoredSets {
    const nodes: number[] = [];
    const numbers = new Map([EMPTY, ALL].map((terminal) => [terminal, terminal]));
    const visit = (set: PacketSet): number => {
      if (!numbers.has(set)) {
        const variable = this.variable(set);
        const children = [0, 1].map((bit) => visit(this.branch(set, variable, bit)));
        nodes.push(variable, ...children);
        numbers.set(set, numbers.size);
      }
      return numbers.get(set)!;
    };
    return { payloads: [...this.payloads], nodes, roots: sets.map(visit) };
  }

  /** The packets that have the field at all. */
  having(field: Field): PacketSet {
    const prerequisite = PREREQUISITES[field];
    if (!prerequisite) return ALL;
    let set = this.protocols.get(field);
    if (set === undefined) this.protocols.set(field, (set = this.equal(...prerequisite)));
    return set;
  }

  equal(field: Field, value: number): PacketSet {
    return this.intersect(this.having(field), this.range(field, { low: value, high: value }));
  }

  /**
   * The packets of `within` whose field, in its lowest `bits` bits, lies in the interval. The
   * field's prerequisite is left to the caller. It is quickest when `within` tests only later fields.
   */
  range(
    field: Field,
    interval: Interval,
    within = ALL,
    bits: number = FIELD_BITS[field],
  ): PacketSet {
    const end = this.order.ends[field];
    if (this.variable(within) < end) {
      return this.intersect(this.range(field, interval, ALL, bits), within);
    }
    if (interval.low === interval.high && bits <= 32 && interval.low >= 0) {
      let set = interval.low < POWERS[bits] ? within : EMPTY;
      for (let bit = 0; bit < bits; bit++) {
        const isSet = (interval.low >>> bit) & 1;
        set = this.node(end - 1 - bit, isSet ? EMPTY : set, isSet ? set : EMPTY);
      }
      return set;
    }
    const build = (width: number, low: number, high: number): PacketSet => {
      if (high < 0 || low >= POWERS[width]) return EMPTY;
      if (low <= 0 && high >= POWERS[width] - 1) return within;
      const half = POWERS[width - 1];
      const zero = low < half ? build(width - 1, low, high) : EMPTY;
      const one = high >= half ? build(width - 1, low - half, high - half) : EMPTY;
      return this.node(end - width, zero, one);
    };
    return build(bits, interval.low, interval.high);
  }

  /** A payload that holds a longer text holds its parts too, so the variables stay independent. */
  containing(text: string): PacketSet {
    let set = EMPTY;
    for (let index = this.payloads.length - 1; index >= 0; index--) {
      if (this.payloads[index].includes(text))
        set = this.node(FIRST_PAYLOAD_VARIABLE + index, set, ALL);
    }
    return this.intersect(this.equal('eth.type', ETH_TYPE.ipv4), set);
  }

  /** The packets that are in the set with some value of the lifted field. */
  private withAnyLifted(set: PacketSet): PacketSet {
    const variable = this.variable(set);
    if (!this.lifted || variable >= this.order.ends[this.lifted]) return set;
    const half = (bit: number): PacketSet => this.withAnyLifted(this.branch(set, variable, bit));
    return getOrCreate(this.projections.lifted, set, () => this.union(half(0), half(1)));
  }

  /** The first header field that any of the sets depends on. */
  firstField(sets: readonly PacketSet[]): Field | undefined {
    return this.order.fieldOf[this.firstVariable(sets)];
  }

  /** Cuts the values of `field` into slices on which the sets agree. No set may test an earlier field. */
  slices(some: SomeSets, field: Field, visit: (slice: Slice) => void, value = 0, mask = 0): void {
    const variable = this.firstVariable(some.sets);
    if (variable >= this.order.ends[field]) return visit({ value, mask, rest: some });
    const weight = this.order.weights[variable];
    for (const bit of [0, 1]) {
      // Thousands of sets may each have a slice, so no slice can afford to list them all.
      const rest: SomeSets = { sets: [], places: [] };
      some.sets.forEach((set, at) => {
        const half = this.branch(set, variable, bit);
        if (half === EMPTY) return;
        rest.sets.push(half);
        rest.places.push(some.places[at]);
      });
      this.slices(rest, field, visit, value + bit * weight, mask + weight);
    }
  }

  /** Visits, in rising order, runs of values of `field` that leave the same non-empty part of `set`. */
  runs(
    set: PacketSet,
    field: Field,
    visit: (low: number, high: number, rest: PacketSet) => void,
  ): void {
    const end = this.order.ends[field];
    let runLow = 0;
    let runHigh = -1;
    let runRest = EMPTY;
    const descend = (node: PacketSet, variable: number, low: number): void => {
      if (this.variable(node) < end) {
        descend(this.branch(node, variable, 0), variable + 1, low);
        descend(this.branch(node, variable, 1), variable + 1, low + this.order.weights[variable]);
        return;
      }
      if (node !== runRest) {
        if (runRest !== EMPTY) visit(runLow, runHigh, runRest);
        runLow = low;
        runRest = node;
      }
      runHigh = low + POWERS[end - variable] - 1;
    };
    descend(set, end - FIELD_BITS[field], 0);
    if (runRest !== EMPTY) visit(runLow, runHigh, runRest);
  }

  /** Each host that sends some of the packets, and those that it sends them to, as `hosts` calls them. */
  pairs(set: PacketSet, hosts: readonly number[]): [src: number, dsts: number[]][] {
    const pairs: [number, number[]][] = [];
    this.runs(this.withAnyLifted(set), 'src.host', (firstSrc, lastSrc, sent) => {
      const dsts: number[] = [];
      this.runs(sent, 'dst.host', (first, last) => {
        for (let dst = first; dst <= last; dst++) dsts.push(hosts[dst]);
      });
      for (let src = firstSrc; src <= lastSrc; src++) pairs.push([hosts[src], dsts]);
    });
    return pairs;
  }

  has(set: PacketSet, packet: Packet): boolean {
    return this.follow(set, packet, Infinity) === ALL;
  }

  /** What is left to test of a packet whose fields up to `last` are those of `packet`. */
  given(set: PacketSet, packet: Packet, last: Field): PacketSet {
    return this.follow(set, packet, this.order.ends[last]);
  }

  /** The headers that are in the set with a payload that holds none of the texts, or with some payload. */
  headers(set: PacketSet, payload: 'plain' | 'any'): PacketSet {
    if (this.payloads.length === 0) return set;
    const known = this.projections[payload];
    const project = (node: PacketSet): PacketSet => {
      if (node === EMPTY || node === ALL) return node;
      const variable = this.variable(node);
      if (variable >= FIRST_PAYLOAD_VARIABLE)
        return payload === 'any' || this.has(node, {}) ? ALL : EMPTY;
      const half = (bit: number): PacketSet => project(this.branch(node, variable, bit));
      return getOrCreate(known, node, () => this.node(variable, half(0), half(1)));
    };
    return project(set);
  }

  /** Splits sets that test no header by the first text that any of them looks for. */
  firstText(
    sets: readonly PacketSet[],
  ): { text: string; present: PacketSet[]; absent: PacketSet[] } | undefined {
    const variable = this.firstVariable(sets);
    const text = this.payloads[variable - FIRST_PAYLOAD_VARIABLE];
    if (text === undefined) return undefined;
    const [absent, present] = [0, 1].map((bit) =>
      sets.map((set) => this.branch(set, variable, bit)),
    );
    return { text, present, absent };
  }

  /** The least packet of a set that is not empty, with only the fields that decide its membership. */
  example(set: PacketSet): Packet {
    const packet: Packet = {};
    while (set !== EMPTY && set !== ALL) {
      const variable = this.variable(set);
      const bit = Number(this.branch(set, variable, 0) === EMPTY);
      if (variable < FIRST_PAYLOAD_VARIABLE) {
        const field = this.order.fieldOf[variable];
        packet[field] = (packet[field] ?? 0) + bit * this.order.weights[variable];
      } else if (bit === 1) {
        (packet.payload ??= []).push(this.payloads[variable - FIRST_PAYLOAD_VARIABLE]);
      }
      set = this.branch(set, variable, bit);
    }
    return packet;
  }

  private follow(set: PacketSet, packet: Packet, end: number): PacketSet {
    while (set !== EMPTY && set !== ALL && this.variable(set) < end) {
      const variable = this.variable(set);
      const bit =
        variable < FIRST_PAYLOAD_VARIABLE
          ? Math.floor((packet[this.order.fieldOf[variable]] ?? 0) / this.order.weights[variable]) %
            2
          : Number(packet.payload?.includes(this.payloads[variable - FIRST_PAYLOAD_VARIABLE]) ?? 0);
      set = this.branch(set, variable, bit);
    }
    return set;
  }

  private firstVariable(sets: readonly PacketSet[]): number {
    let first = Infinity;
    for (const set of sets) first = Math.min(first, this.variable(set));
    return first;
  }
}
