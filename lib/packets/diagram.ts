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

/** A node is its variable, its two children, and the next node in its hash bucket. */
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
 * when their ids are. Nothing is freed: one store serves one run.
 */
export class Diagrams {
  private nodes = new Int32Array(1024 * NODE_SIZE);
  private buckets = new Int32Array(1024);
  private cache = new Int32Array(1024 * ENTRY_SIZE);
  private count = 2;
  private steps = 0;

  constructor() {
    this.nodes[EMPTY * NODE_SIZE] = this.nodes[ALL * NODE_SIZE] = TERMINAL_VARIABLE;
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
    if (this.count === this.buckets.length) this.grow();
    const { nodes, buckets } = this;
    const bucket = hash(variable, low, high) & (buckets.length - 1);
    // A node is younger than its children and chains run from young to old, so the search ends early.
    const youngestChild = Math.max(low, high);
    for (let id = buckets[bucket]; id > youngestChild; id = nodes[id * NODE_SIZE + 3]) {
      const at = id * NODE_SIZE;
      if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === variable) return id;
    }
    const id = this.count++;
    const at = id * NODE_SIZE;
    nodes[at] = variable;
    nodes[at + 1] = low;
    nodes[at + 2] = high;
    nodes[at + 3] = buckets[bucket];
    buckets[bucket] = id;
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
    const { nodes, cache } = this;
    const entry = (hash(a, b, operation) * ENTRY_SIZE) & (cache.length - 1);
    if (cache[entry] === a && cache[entry + 1] === b && cache[entry + 2] === operation) {
      return cache[entry + 3];
    }
    if (++this.steps > MAX_DIAGRAM_STEPS) throw tooIntricate(MAX_DIAGRAM_STEPS, 'steps');

    const atA = a * NODE_SIZE;
    const atB = b * NODE_SIZE;
    const variable = Math.min(nodes[atA], nodes[atB]);
    const splitsA = nodes[atA] === variable;
    const splitsB = nodes[atB] === variable;
    const lowA = splitsA ? nodes[atA + 1] : a;
    const highA = splitsA ? nodes[atA + 2] : a;
    const low = this.apply(operation, lowA, splitsB ? nodes[atB + 1] : b);
    const high = this.apply(operation, highA, splitsB ? nodes[atB + 2] : b);
    const result = splitsA && low === lowA && high === highA ? a : this.node(variable, low, high);

    cache[entry] = a;
    cache[entry + 1] = b;
    cache[entry + 2] = operation;
    cache[entry + 3] = result;
    return result;
  }

  private grow(): void {
    if (this.count >= MAX_DIAGRAM_NODES) throw tooIntricate(MAX_DIAGRAM_NODES, 'nodes');
    const capacity = this.count * 4;
    const nodes = new Int32Array(capacity * NODE_SIZE);
    const buckets = new Int32Array(capacity);
    nodes.set(this.nodes);
    for (let id = 2; id < this.count; id++) {
      const at = id * NODE_SIZE;
      const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & (capacity - 1);
      nodes[at + 3] = buckets[bucket];
      buckets[bucket] = id;
    }
    this.nodes = nodes;
    this.buckets = buckets;
    if (capacity <= MAX_CACHE_ENTRIES) this.cache = new Int32Array(capacity * ENTRY_SIZE);
  }
}

function tooIntricate(limit: number, unit: string): LimitExceeded {
  return new LimitExceeded(
    `the predicates up to here are too intricate: their decision diagram takes over ${formatCount(limit)} ${unit}`,
  );
}
