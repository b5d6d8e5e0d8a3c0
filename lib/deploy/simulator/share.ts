import { sum } from '@/lib/common/sum';

/** A queue with its guarantee. A meter, or a port with no guarantees, is a single one of these. */
export interface Lane {
  minBps: number;
}

export interface Claim {
  lane: Lane;
  /** Elastic traffic backs off when its queue is full. The rest keeps coming. */
  elastic: boolean;
  /** May be Infinity for elastic traffic. */
  demandBps: number;
}

/** Max-min fair: equal parts, and what one does not want goes to the others. */
function shareEvenly(totalBps: number, demandsBps: number[]): number[] {
  let left = Math.max(0, totalBps);
  let waiting = demandsBps.length;
  for (const demand of demandsBps.filter(Number.isFinite).sort((one, other) => one - other)) {
    if (demand > left / waiting) break;
    left -= demand;
    waiting--;
  }
  return demandsBps.map((demand) => (waiting > 0 ? Math.min(demand, left / waiting) : demand));
}

/** A full FIFO queue drops from all alike, and only elastic traffic takes the hint. */
function shareLane(totalBps: number, claims: Claim[]): number[] {
  const floodBps = sum(claims.map(({ elastic, demandBps }) => (elastic ? 0 : demandBps)));
  const passed = floodBps > totalBps ? totalBps / floodBps : 1;
  const elasticShares = shareEvenly(
    totalBps - floodBps,
    claims.map(({ elastic, demandBps }) => (elastic ? demandBps : 0)),
  );
  return claims.map(({ elastic, demandBps }, index) =>
    elastic ? elasticShares[index] : demandBps * passed,
  );
}

/** What each claim gets: lanes have their guarantees first, and then borrow the rest evenly. */
export function shareCapacity(capacityBps: number, claims: Claim[]): number[] {
  const lanes = [...new Set(claims.map(({ lane }) => lane))];
  const members = lanes.map((lane) => claims.filter((claim) => claim.lane === lane));
  const demands = members.map((group) => sum(group.map(({ demandBps }) => demandBps)));
  const owed = lanes.map(({ minBps }, index) => Math.min(minBps, demands[index]));
  const payable = sum(owed) > capacityBps ? capacityBps / sum(owed) : 1;
  const borrowed = shareEvenly(
    capacityBps - sum(owed),
    demands.map((demand, index) => demand - owed[index]),
  );

  const shares = new Map<Claim, number>();
  members.forEach((group, index) => {
    const rates = shareLane(owed[index] * payable + borrowed[index], group);
    group.forEach((claim, member) => shares.set(claim, rates[member]));
  });
  return claims.map((claim) => shares.get(claim) ?? 0);
}
