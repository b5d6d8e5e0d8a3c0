import { type Account, DEFAULT_STANCE, type Pool } from '../types';
import type { Agenda, Sender, Step } from './types';

const isRate = (bps: number | undefined): bps is number => Number.isSafeInteger(bps) && bps! >= 0;

function senderFault(sender: Sender, bps: number | undefined, isPooled: boolean): string | false {
  const { baseBps, guaranteeBps, isPinned } = sender;
  if (!isRate(bps)) return 'is given no rate';
  if (isPinned || !isPooled) return bps !== baseBps && 'has a cap that may not move';
  return bps < Math.max(1, Math.min(guaranteeBps, baseBps)) && 'is capped below its guarantees';
}

/**
 * Why a step would break the policy or a tenant's stance. It shares no code with the schemes. A step
 * that passes is safe half way too: while caps fall, they add up to no more than before.
 */
export function checkStep({ pools, stances, senders }: Agenda, step: Step): string[] {
  const faults: string[] = [];
  const pooled = new Set<string>();

  /** The pool may hold `given / share` of its size. */
  function checkPool(pool: Pool, given: number, share: number): void {
    for (const name of pool.statements) pooled.add(name);
    const parts = [
      ...pool.statements
        .flatMap((name) => senders.get(name) ?? [])
        .map((one) => step.caps.get(one)),
      ...pool.accounts.map((account) => step.accounts.get(account)),
    ];
    const total = parts.filter(isRate).reduce((all, bps) => all + BigInt(bps), 0n);
    const isOver =
      share > 0 ? total * BigInt(share) > BigInt(pool.sizeBps) * BigInt(given) : total > 0n;
    if (isOver) faults.push(`a pool of ${pool.owner ?? 'the root'} is exceeded, at ${total} bit/s`);
    pool.accounts.forEach(checkAccount);
  }

  function checkAccount(account: Account): void {
    const { delegation, shareBps } = account;
    const { lends, borrows } = stances.get(delegation) ?? DEFAULT_STANCE;
    const given = step.accounts.get(account);
    if (!isRate(given)) return void faults.push(`${delegation} is given no rate`);
    const ownBps = account.pools.reduce((all, { sizeBps }) => all + sizeBps, 0);
    if (given < shareBps && !lends) faults.push(`${delegation} lends without consent`);
    if (given > shareBps && (!borrows || ownBps < shareBps)) {
      faults.push(`${delegation} is given more than its own caps allow`);
    }
    if (ownBps > shareBps) faults.push(`the pools of ${delegation} exceed its share`);
    for (const pool of account.pools) checkPool(pool, given, shareBps);
  }

  for (const pool of pools) checkPool(pool, 1, 1);
  for (const [name, all] of senders) {
    for (const sender of all) {
      const fault = senderFault(sender, step.caps.get(sender), pooled.has(name));
      if (fault) faults.push(`${sender.src} under ${name} ${fault}`);
    }
  }
  return faults;
}
