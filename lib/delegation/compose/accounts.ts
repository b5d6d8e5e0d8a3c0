import { sum } from '@/lib/common/sum';
import { Reporter } from '@/lib/policy/reporter';
import type { Topology } from '@/lib/topology/model';
import type { Account, Pool } from '../types';
import { Overlaps } from '../verify/overlaps';
import { readSides } from '../verify/sides';
import { type Estate, type Portion } from './estate';
import type { CappedParts } from './parts';

/** A pool of a policy in force, and the statements of that policy that it caps, by index. */
export interface OwnPool {
  pool: Pool;
  sources: number[];
  /** What it has lost to the fixed shares of tenants beneath. No pool above may hand that out. */
  heldBps: number;
}

/** For each statement of the policy in force, the statements of the projection that it stands under. */
function uppersOf(
  projection: string,
  text: string,
  topology: Topology,
): (lower: number) => number[] {
  if (text === projection) return (lower) => [lower];
  const sides = readSides(
    { parent: new Reporter(projection), child: new Reporter(text) },
    topology,
  );
  const { above } = new Overlaps(sides!);
  return (lower) => above[lower];
}

/**
 * Hangs a tenant's pools under its parent's. One that lies under two cannot grow with either, so the
 * tenant's shares of both stay fixed: they have no account, and their pools stand on their own.
 */
export function accountsOf(
  delegation: string,
  estate: Estate,
  portion: Portion,
  text: string,
  own: OwnPool[],
): { accounts: Map<CappedParts, Account>; apart: Pool[] } {
  const above = uppersOf(portion.text, text, estate.reading.topology);
  const hung = new Map(Array.from(portion.caps.keys(), (upper) => [upper, [] as OwnPool[]]));
  for (const one of own) {
    const parts = one.sources.flatMap(above).map((upper) => portion.parts[upper]);
    const uppers = new Set(parts.flatMap((part) => estate.poolOf.get(part) ?? []));
    for (const upper of uppers) {
      if (uppers.size > 1) hung.delete(upper);
      else hung.get(upper)?.push(one);
    }
  }
  const accounts = new Map<CappedParts, Account>();
  for (const [upper, all] of hung) {
    const shareBps = portion.caps.get(upper)! - sum(all.map(({ heldBps }) => heldBps));
    const pools = all.map(({ pool }) => pool);
    // Pools can reach past the share, if only a guarantee elsewhere in them keeps them within it.
    if (sum(pools.map(({ sizeBps }) => sizeBps)) <= shareBps)
      accounts.set(upper, { delegation, shareBps, pools });
  }
  const inAccounts = new Set([...accounts.values()].flatMap(({ pools }) => pools));
  return { accounts, apart: own.flatMap(({ pool }) => (inAccounts.has(pool) ? [] : pool)) };
}
