import type { TopologyNode } from '@/lib/topology/model';
import type { Prefix } from '../config';
import { prefixOf, sizeOf } from '../prefixes';

/** RFC 6598 sets this aside for address translation inside a provider's network. */
export const DEFAULT_POOLS = prefixOf('100.64.0.0/10');

const alignUp = (address: number, size: number): number => Math.ceil(address / size) * size;

export function addressCount(prefixes: readonly Prefix[]): number {
  return prefixes.reduce((count, prefix) => count + sizeOf(prefix), 0);
}

/** A part of the pool for each of the prefixes, in their order. Undefined if they do not fit. */
export function dividePool(pool: Prefix, inside: readonly Prefix[]): Prefix[] | undefined {
  const count = addressCount(inside);
  if (count > sizeOf(pool)) return undefined;
  const largestFirst = [...inside.keys()].sort((a, b) => inside[a].length - inside[b].length);
  // People do not expect a host at the first address of a prefix, so it stays free if it can.
  const skips = count < sizeOf(pool) && inside.every(({ length }) => length === 32);
  let address = pool.address + Number(skips);
  const parts: Prefix[] = [];
  for (const index of largestFirst) {
    parts[index] = { address, length: inside[index].length };
    address += sizeOf(inside[index]);
  }
  return parts;
}

/** Hands out pools that share no address with a host, a given pool or each other. */
export class FreePools {
  private readonly taken: Prefix[];

  constructor(nodes: readonly TopologyNode[]) {
    this.taken = nodes
      .flatMap(({ subnet, ip, parameters = {} }) => [
        subnet ?? ip,
        ...Object.values(parameters).map(({ pool }) => pool),
      ])
      .flatMap((text) => (text === undefined ? [] : [prefixOf(text)]));
  }

  take(count: number): Prefix | undefined {
    const pool = { address: DEFAULT_POOLS.address, length: Math.min(24, Math.clz32(count)) };
    const size = sizeOf(pool);
    for (const other of this.taken.sort((a, b) => a.address - b.address)) {
      const end = other.address + sizeOf(other);
      if (other.address < pool.address + size && end > pool.address)
        pool.address = alignUp(end, size);
    }
    if (pool.address + size > DEFAULT_POOLS.address + sizeOf(DEFAULT_POOLS)) return undefined;
    this.taken.push(pool);
    return pool;
  }
}
