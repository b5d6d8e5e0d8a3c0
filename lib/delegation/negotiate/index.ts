import { sum } from '@/lib/common/sum';
import { type Account, DEFAULT_STANCE, type Owner, type Pool, type Stance } from '../types';
import { type Claim, clamp, type Scheme, SCHEMES } from './schemes';
import type { Agenda, Sender, Step } from './types';

/** An idle sender keeps enough to show that it has woken: a part of its base, and two frames a second. */
const TRICKLE = { ofBase: 0.02, leastBps: 24_000 };

/** Says which senders keep the caps that they have. */
type Holds = (sender: Sender, stance: Stance) => boolean;

/** A hold gives way where the policy, or a tenant that has stopped lending, leaves no room for it. */
const HOLDS: Holds[] = [
  ({ isOutOfReach, demandBps }, { scheme }) =>
    isOutOfReach || (demandBps === null && scheme !== 'fixed'),
  ({ isOutOfReach }) => isOutOfReach,
  () => false,
];

/** A claim, and what follows from granting it. */
interface Member extends Claim {
  grant(bps: number, step: Step): void;
}

/** A pool, as its parent sees it. */
interface Request {
  nominalBps: number;
  floorBps: number;
  needBps: number;
  /** Whether everything in it can have its floor. */
  isSound: boolean;
  divide(sizeBps: number, step: Step): void;
}

/** In whole numbers, as the product of two rates is past what a double holds. */
function scale(bps: number, times: number, over: number, rounding: 'down' | 'up'): number {
  if (over === 0) return 0;
  const carry = rounding === 'up' ? BigInt(over - 1) : 0n;
  return Number((BigInt(bps) * BigInt(times) + carry) / BigInt(over));
}

function floorOf({ baseBps, guaranteeBps }: Sender): number {
  const trickleBps = Math.max(TRICKLE.leastBps, Math.ceil(baseBps * TRICKLE.ofBase));
  return Math.min(baseBps, Math.max(guaranteeBps, trickleBps));
}

/** Gathers floors and demands from the leaves up, beneath one pool of `mostBps` that is in no account. */
class Round {
  constructor(
    private readonly agenda: Agenda,
    private readonly mostBps: number,
    private readonly holds: Holds,
  ) {}

  request({ owner, sizeBps: nominalBps, statements, accounts }: Pool): Request {
    const stance = this.stanceOf(owner);
    const scheme: Scheme = SCHEMES[stance.scheme];
    const senders = statements.flatMap((name) => this.agenda.senders.get(name) ?? []);
    const children = accounts.map((account) => this.ofAccount(account));
    const members = [...senders.map((sender) => this.ofSender(sender, stance)), ...children];
    return {
      nominalBps,
      floorBps: sum(members.map(({ floorBps }) => floorBps)),
      needBps: scheme.need?.(members, nominalBps) ?? sum(members.map(({ demandBps }) => demandBps)),
      isSound: children.every(({ isSound }) => isSound),
      divide(sizeBps, step) {
        const parts = scheme.divide(members, sizeBps, nominalBps);
        members.forEach((member, index) => member.grant(parts[index], step));
      },
    };
  }

  private ofSender(sender: Sender, stance: Stance): Member {
    const { baseBps, capBps, demandBps } = sender;
    let [floorBps, ceilingBps] = [floorOf(sender), Math.max(baseBps, this.mostBps)];
    if (sender.isPinned) floorBps = ceilingBps = baseBps;
    else if (this.holds(sender, stance)) floorBps = ceilingBps = Math.max(floorBps, capBps);
    return {
      baseBps,
      floorBps,
      ceilingBps,
      demandBps: clamp(Math.ceil(demandBps ?? capBps), floorBps, ceilingBps),
      currentBps: clamp(capBps, floorBps, ceilingBps),
      grant: (bps, step) => step.caps.set(sender, bps),
    };
  }

  private ofAccount(account: Account): Member & Pick<Request, 'isSound'> {
    const { shareBps, pools } = account;
    const { lends, borrows } = this.stanceOf(account.delegation);
    const requests = pools.map((pool) => this.request(pool));
    // Its pools grow together, so the one that needs most decides.
    const toHave = (field: 'floorBps' | 'needBps'): number =>
      requests.reduce(
        (most, one) => Math.max(most, scale(one[field], shareBps, one.nominalBps, 'up')),
        0,
      );
    const fillsShare = shareBps > 0 && sum(pools.map(({ sizeBps }) => sizeBps)) === shareBps;
    const allowedBps = borrows && fillsShare ? this.mostBps : shareBps;
    const floorBps = Math.max(lends ? 0 : shareBps, toHave('floorBps'));
    const ceilingBps = Math.max(floorBps, allowedBps);
    return {
      baseBps: shareBps,
      floorBps,
      ceilingBps,
      demandBps: clamp(toHave('needBps'), floorBps, ceilingBps),
      currentBps: clamp(this.agenda.accounts.get(account) ?? shareBps, floorBps, ceilingBps),
      isSound: floorBps <= allowedBps && requests.every(({ isSound }) => isSound),
      grant(bps, step) {
        step.accounts.set(account, bps);
        for (const one of requests) one.divide(scale(one.nominalBps, bps, shareBps, 'down'), step);
      },
    };
  }

  private stanceOf(owner: Owner): Stance {
    return this.agenda.stances.get(owner) ?? DEFAULT_STANCE;
  }
}

/**
 * One step of every node's negotiator, from the top down. A sender that is in no pool gets its base.
 * Nothing may be installed that `checkStep` has not passed.
 */
export function negotiate(agenda: Agenda): Step {
  const step: Step = { caps: new Map(), accounts: new Map() };
  for (const senders of agenda.senders.values()) {
    for (const sender of senders) step.caps.set(sender, sender.baseBps);
  }
  for (const pool of agenda.pools) {
    for (const holds of HOLDS) {
      const request = new Round(agenda, pool.sizeBps, holds).request(pool);
      if (!request.isSound || request.floorBps > pool.sizeBps) continue;
      request.divide(pool.sizeBps, step);
      break;
    }
  }
  return step;
}
