// The workers' time that each person's proposals have had lately. It is stored so that all workers agree.
import type { Proposal } from './proposals';
import { countInWindow, readWindows } from './rate-windows';

const REMEMBERED_SECONDS = 600;

const keyOf = (actor: string): string => `judging ${actor}`;

export async function chargeTime(actor: string, ms: number): Promise<void> {
  await countInWindow(keyOf(actor), REMEMBERED_SECONDS, Math.ceil(ms));
}

/** Whoever has had the least comes first, and each person's own stay in their order. */
export async function inFairOrder(proposals: Proposal[]): Promise<Proposal[]> {
  const keys = new Set(proposals.map(({ actor }) => keyOf(actor)));
  if (keys.size < 2) return proposals;
  const used = await readWindows([...keys]);
  const usedBy = ({ actor }: Proposal): number => used.get(keyOf(actor)) ?? 0;
  return proposals.toSorted((one, other) => usedBy(one) - usedBy(other));
}
