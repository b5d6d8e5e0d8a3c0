import { formatCount } from '@/lib/common/words';
import type { TopologyNode } from '@/lib/topology/model';
import { formatPrefix, type Prefix, type Translation } from '../config';
import type { Endpoint } from '../endpoints';
import { prefixOf, sizeOf } from '../prefixes';
import type { FunctionUse } from '../usage';
import { parametersOf } from './parameters';
import { addressCount, DEFAULT_POOLS, dividePool, FreePools } from './pools';

/**
 * Gives each sender its own part of a NAT's pool. Where the pool can hold every host, a host's part
 * depends on the topology alone, so its connections outlast a change of policy.
 */
export class Translator {
  private readonly everyone: Prefix[];
  private readonly free: FreePools;
  private readonly defaultPools: (Prefix | undefined)[];

  constructor(
    private readonly nodes: TopologyNode[],
    endpoints: readonly Endpoint[],
  ) {
    this.everyone = endpoints.map(({ addresses }) => addresses);
    this.free = new FreePools(nodes);
    const count = addressCount(this.everyone);
    this.defaultPools = nodes.map((node) => {
      if (!node.functions?.includes('nat')) return undefined;
      const { translates, pool } = parametersOf(node, 'nat');
      return translates && pool === undefined ? this.free.take(count) : undefined;
    });
  }

  /** The pool and the translation of each sender, or why there are none. */
  translate(use: FunctionUse): { pool: Prefix; parts: Map<number, Translation> } | string {
    const senders = [...use.senders].sort((a, b) => a - b);
    const inside = senders.map((host) => this.everyone[host]);
    const count = addressCount(inside);
    const needed = `its senders have ${formatCount(count)} addresses, and each needs one of its own`;
    const given = parametersOf(this.nodes[use.node], use.name).pool;
    const pool = given ? prefixOf(given) : (this.defaultPools[use.node] ?? this.free.take(count));
    if (!pool) return `${needed}; ${formatPrefix(DEFAULT_POOLS)} has no room, so give it a "pool"`;

    const forAll = dividePool(pool, this.everyone);
    const outside = forAll ? senders.map((host) => forAll[host]) : dividePool(pool, inside);
    if (!outside) {
      const enough = Math.clz32(count - 1);
      return `${needed}, but its pool ${given} holds ${formatCount(sizeOf(pool))}\ngive it a /${enough} or a shorter prefix`;
    }
    const parts = senders.map((host, at) => [host, { from: inside[at], to: outside[at] }] as const);
    return { pool, parts: new Map(parts) };
  }
}
