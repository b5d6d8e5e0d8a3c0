import { LimitExceeded } from '@/lib/common/limit';
import { formatCount } from '@/lib/common/words';

export const EMPTY = 0;
export const ALL = 1;

export const MAX_DIAGRAM_NODES = 16_000_000;
export const MAX_DIAGRAM_STEPS = 200_000_000;

/** The terminals test a variable past every real one. */
const TERMINAL_VARIABLE = 0x7fffffff;

const AND = 0;
const OR = 1;
const MINUS = 2;

/** A node is its variable, its two children, and the first node to have it as its younger child. */
const NODE_SIZE = 4;
/** A cache entry is two operands, an operation and the result. */
const ENTRY_SIZE = 4;
const MAX_CACHE_ENTRIES = 1 << 18;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/**
 * Reduced, ordered binary decision diagrams. Nodes are hash-consed, so two sets are equal exactly
 * when their ids are. Nothing is freed but the whole store.
 */
export class Diagrams {
  private nodes = new Int32Array(1024 * NODE_SIZE);
  /** Open addressing, for the nodes that their younger child does not point to. */
  private table = new Int32Array(1024);
  private tabled = 0;
  private cache = new Int32Array(1024 * ENTRY_SIZE);
  private count = 2;
  private steps = 0;

  constructor() {
    this.nodes[EMPTY * NODE_SIZE] = this.nodes[ALL * NODE_SIZE] = TERMINAL_VARIABLE;
  }

  /** How much of the nearer of its two limits the store has used. From 1 on, operations may fail. */
  get wear(): number {
    return Math.max(this.count / MAX_DIAGRAM_NODES, this.steps / MAX_DIAGRAM_STEPS);
  }

  variable(node: number): number {
    return this.nodes[node * NODE_SIZE];
  }

  /** What is left of `node` when `variable`, which nothing above it tests, has the given value. */
  branch(node: number, variable: number, bit: number): number {
    const at = node * NODE_SIZE;
    return this.nodes[at] === variable ? this.nodes[at + 1 + bit] : node;
  }

  /** `variable` must come before all that `low` and `high` test. */
  node(variable: number, low: number, high: number): number {
    if (low === high) return low;
    if (this.count * NODE_SIZE === this.nodes.length) this.grow();
    const { nodes } = this;
    // Most nodes have one parent, so most look-ups end here, in memory that was just used.
    const parentAt = Math.max(low, high) * NODE_SIZE + 3;
    let id = nodes[parentAt];
    if (id === 0) return (nodes[parentAt] = this.create(variable, low, high));
    if (this.is(id, variable, low, high)) return id;

    const slot = this.slotOf(variable, low, high);
    if (this.table[slot] !== 0) return this.table[slot];
    this.table[slot] = id = this.create(variable, low, high);
    if (++this.tabled * 2 > this.table.length) this.growTable();
    return id;
  }

  intersect(a: number, b: number): number {
    return this.apply(AND, a, b);
  }

  union(a: number, b: number): number {
    return this.apply(OR, a, b);
  }

  subtract(a: number, b: number): number {
    return this.apply(MINUS, a, b);
  }

  /** Whether everything in `inner` is in `outer`. */
  includes(outer: number, inner: number): boolean {
    return this.subtract(inner, outer) === EMPTY;
  }

  /** The variables that are 1 in the least member of a set that is not empty, in order. */
  leastMember(set: number): number[] {
    const ones: number[] = [];
    for (const { nodes } = this; set > ALL;) {
      const at = set * NODE_SIZE;
      if (nodes[at + 1] === EMPTY) ones.push(nodes[at]);
      set = nodes[at + 1] || nodes[at + 2];
    }
    return ones;
  }

  /** Whether the set has the member whose variables that are 1 are `ones`, in order. */
  hasMember(set: number, ones: readonly number[]): boolean {
    const { nodes } = this;
    for (let next = 0; set > ALL;) {
      const at = set * NODE_SIZE;
      while (next < ones.length && ones[next] < nodes[at]) next++;
      set = nodes[next < ones.length && ones[next] === nodes[at] ? at + 2 : at + 1];
    }
    return set === ALL;
  }

  /** Joins neighbours in rounds, which keeps the sets on the way small. */
  unionAll(sets: readonly number[], from = 0, to = sets.length): number {
    if (to - from < 2) return to > from ? sets[from] : EMPTY;
    const middle = (from + to) >> 1;
    return this.union(this.unionAll(sets, from, middle), this.unionAll(sets, middle, to));
  }

  private apply(operation: number, a: number, b: number): number {
    if (operation === AND) {
      if (a === EMPTY || b === ALL || a === b) return a;
      if (b === EMPTY || a === ALL) return b;
    } else if (operation === OR) {
      if (a === ALL || b === EMPTY || a === b) return a;
      if (b === ALL || a === EMPTY) return b;
    } else {
      if (a === EMPTY || b === ALL || a === b) return EMPTY;
      if (b === EMPTY) return a;
    }
    if (++this.steps > MAX_DIAGRAM_STEPS) throw tooIntricate(MAX_DIAGRAM_STEPS, 'steps');
    const { nodes, cache } = this;
    const atA = a * NODE_SIZE;
    const atB = b * NODE_SIZE;
    const variable = Math.min(nodes[atA], nodes[atB]);
    const splitsA = nodes[atA] === variable;
    const splitsB = nodes[atB] === variable;
    const lowA = splitsA ? nodes[atA + 1] : a;
    const highA = splitsA ? nodes[atA + 2] : a;
    const lowB = splitsB ? nodes[atB + 1] : b;
    const highB = splitsB ? nodes[atB + 2] : b;

    // Where one half is empty the work does not fork, and walking on is cheaper than remembering.
    const forks = lowA !== EMPTY && highA !== EMPTY && lowB !== EMPTY && highB !== EMPTY;
    const entry = forks ? (hash(a, b, operation) * ENTRY_SIZE) & (cache.length - 1) : 0;
    if (forks && cache[entry] === a && cache[entry + 1] === b && cache[entry + 2] === operation) {
      return cache[entry + 3];
    }
    const low = this.apply(operation, lowA, lowB);
    const high = this.apply(operation, highA, highB);
    const result = splitsA && low === lowA && high === highA ? a : this.node(variable, low, high);
    if (forks) {
      cache[entry] = a;
      cache[entry + 1] = b;
      cache[entry + 2] = operation;
      cache[entry + 3] = result;
    }
    return result;
  }

  private is(id: number, variable: number, low: number, high: number): boolean {
    const { nodes } = this;
    const at = id * NODE_SIZE;
    return nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === variable;
  }

  private create(variable: number, low: number, high: number): number {
    const at = this.count * NODE_SIZE;
    this.nodes[at] = variable;
    this.nodes[at + 1] = low;
    this.nodes[at + 2] = high;
    return this.count++;
  }

  /** The slot that holds the node, or else the free one where it belongs. */
  private slotOf(variable: number, low: number, high: number): number {
    const { table } = this;
    let slot = hash(variable, low, high) & (table.length - 1);
    while (table[slot] !== 0 && !this.is(table[slot], variable, low, high))
      slot = (slot + 1) & (table.length - 1);
    return slot;
  }

  private growTable(): void {
    const { nodes, table } = this;
    this.table = new Int32Array(table.length * 4);
    for (const id of table) {
      const at = id * NODE_SIZE;
      if (id !== 0) this.table[this.slotOf(nodes[at], nodes[at + 1], nodes[at + 2])] = id;
    }
  }

  private grow(): void {
    if (this.count >= MAX_DIAGRAM_NODES) throw tooIntricate(MAX_DIAGRAM_NODES, 'nodes');
    const { nodes } = this;
    this.nodes = new Int32Array(Math.min(this.count * 4, MAX_DIAGRAM_NODES) * NODE_SIZE);
    this.nodes.set(nodes);
    if (this.count < MAX_CACHE_ENTRIES) this.cache = new Int32Array(this.count * 4 * ENTRY_SIZE);
  }
}

function tooIntricate(limit: number, unit: string): LimitExceeded {
  return new LimitExceeded(
    `the predicates up to here are too intricate: their decision diagram takes over ${formatCount(limit)} ${unit}`,
  );
}
