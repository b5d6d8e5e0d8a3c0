import { getOrCreate } from '@/lib/common/maps';
import type { Cap } from '@/lib/compiler/plan';
import type { Meter, Queue, Shaper } from '@/lib/devices/config';
import type { Intent } from './intent';
import { pairOf, type RateJudge } from './judge/rates';
import type { Device } from './network/wiring';

/** A meter, a queue or a shaper, and what the packets that meet it need of it. */
export interface LedgerEntry {
  node: string;
  part: 'meters' | 'queues' | 'shapers';
  /** A queue's. */
  port?: number;
  id: number;
  /** The cap that it holds, as an index into its statement's. */
  cap?: number;
  /** The guarantees that it carries, as indexes into its statement's paths, and how many times each. */
  paths: [path: number, times: number][];
}

/**
 * All that a check has found to depend on rates, by statement. Configs that passed still pass with
 * other rates above 0, if each entry is given what it then needs and no link is overbooked.
 */
export type Ledger = [statement: string, entries: LedgerEntry[]][];

export function ledgerOf(judge: RateJudge, devices: Iterable<Device>, intent: Intent): Ledger {
  const capPlaces = new Map<Cap, [statement: number, index: number]>();
  const pathIndexes = intent.statements.map(({ caps, paths }, statement) => {
    caps.forEach((cap, index) => capPlaces.set(cap, [statement, index]));
    return new Map(paths.map(({ src, dst }, index) => [pairOf(src, dst), index]));
  });
  const ledger = new Map<string, LedgerEntry[]>();
  const enter = (
    holder: Meter | Queue | Shaper,
    place: Omit<LedgerEntry, 'id' | 'paths'>,
  ): void => {
    const { cap, bpsByPair } = judge.dutiesOf(holder);
    if (!cap && !bpsByPair) return;
    const [statement, index] = cap ? capPlaces.get(cap)! : [(holder as Queue).statement];
    const { name, paths } = intent.statements[statement];
    const carried = Array.from(bpsByPair ?? [], ([pair, bps]): [number, number] => {
      const path = pathIndexes[statement].get(pair)!;
      return [path, bps / paths[path].minBps];
    });
    getOrCreate(ledger, name, () => []).push({
      ...place,
      id: holder.id,
      cap: index,
      paths: carried,
    });
  };
  for (const { node, meters, ports, host } of devices) {
    const { name } = node;
    for (const meter of meters.values()) enter(meter, { node: name, part: 'meters' });
    for (const shaper of host?.shapers ?? []) enter(shaper, { node: name, part: 'shapers' });
    for (const [port, { queues }] of ports)
      for (const queue of queues.values()) enter(queue, { node: name, part: 'queues', port });
  }
  return [...ledger];
}
