import { shareCapacity, type Claim, type Lane } from './share';

const MAX_ROUNDS = 1000;

/** Streams that feed back on each other overshoot, so steps shrink after this many rounds. */
const FULL_STEP_ROUNDS = 20;
const TOLERANCE = 1e-9;
/** Rates that differ by less than this part are the same. */
const SLACK = 1e-6;

/** A meter, a host's cap or interface, one direction of a link, or the whole of a half-duplex link. */
export interface Resource {
  capacityBps: number;
}

export interface Stage {
  resource: Resource;
  lane: Lane;
}

export interface Stream {
  elastic: boolean;
  /** May be Infinity for an elastic stream that has a stage. */
  offeredBps: number;
  stages: Stage[];
}

/**
 * One stream at one stage. `limits` is shared by the stream's visits and has an entry for each stage:
 * for an elastic stream the rate that it could have there, and otherwise the fraction that passes.
 */
interface Visit {
  stream: Stream;
  index: number;
  limits: number[];
}

/** An elastic stream slows down for a bottleneck ahead too. Another only thins out behind one. */
function claimOf({ stream, index, limits }: Visit): Claim {
  const { elastic, offeredBps, stages } = stream;
  const demandBps = limits.reduce((bps, limit, other) => {
    if (elastic) return other === index ? bps : Math.min(bps, limit);
    return other < index ? bps * limit : bps;
  }, offeredBps);
  return { lane: stages[index].lane, elastic, demandBps };
}

/** Moves one resource's limits toward its fair shares. True when they were there already. */
function settle({ capacityBps }: Resource, visits: Visit[], step: number): boolean {
  const claims = visits.map(claimOf);
  const shares = shareCapacity(capacityBps, claims);
  let settled = true;
  visits.forEach(({ index, limits }, place) => {
    const claim = claims[place];
    let limit = claim.demandBps > 0 ? shares[place] / claim.demandBps : 1;
    if (claim.elastic) {
      const greedy = claims.with(place, { ...claim, demandBps: Infinity });
      limit = shareCapacity(capacityBps, greedy)[place];
    }
    settled &&= Math.abs(limit - limits[index]) <= TOLERANCE * (claim.elastic ? capacityBps : 1);
    limits[index] = step === 1 ? limit : limits[index] + step * (limit - limits[index]);
  });
  return settled;
}

function ratesAlong({ elastic, offeredBps }: Stream, limits: number[]): number[] {
  const rates = [limits.reduce((bps, limit) => (elastic ? Math.min(bps, limit) : bps), offeredBps)];
  limits.forEach((limit, index) => rates.push(rates[index] * (elastic ? 1 : limit)));
  return rates;
}

/** Only lowers rates, so one pass leaves every resource within its capacity. */
function trim({ capacityBps }: Resource, visits: Visit[]): void {
  const claims = visits.map((visit) => ({
    ...claimOf(visit),
    demandBps: ratesAlong(visit.stream, visit.limits)[visit.index + 1],
  }));
  shareCapacity(capacityBps, claims).forEach((share, place) => {
    const { index, limits } = visits[place];
    const { elastic, demandBps } = claims[place];
    if (share < demandBps) limits[index] = elastic ? share : (limits[index] * share) / demandBps;
  });
}

export interface Solution {
  /** Into each stage, and then out of the last. */
  rates: number[];
  /** The first stage that holds an elastic stream to its rate, or -1. */
  bottleneck: number;
}

function solutionOf(stream: Stream, limits: number[]): Solution {
  const rates = ratesAlong(stream, limits);
  const isHeld = stream.elastic && rates[0] < stream.offeredBps * (1 - SLACK);
  const holds = (limit: number): boolean => limit <= rates[0] * (1 + SLACK);
  return { rates, bottleneck: isHeld ? limits.findIndex(holds) : -1 };
}

/** The steady state of each stream. */
export function solveRates(streams: Stream[]): Solution[] {
  const visitsAt = new Map<Resource, Visit[]>();
  const allLimits = streams.map((stream) => {
    const limits = stream.stages.map((): number => (stream.elastic ? Infinity : 1));
    stream.stages.forEach(({ resource }, index) => {
      const visit = { stream, index, limits };
      if (!visitsAt.get(resource)?.push(visit)) visitsAt.set(resource, [visit]);
    });
    return limits;
  });
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const step = Math.min(1, FULL_STEP_ROUNDS / round);
    const settled = [...visitsAt].map(([resource, visits]) => settle(resource, visits, step));
    if (settled.every(Boolean)) break;
  }
  // Streams that cross one overloaded link again and again may never settle.
  for (const [resource, visits] of visitsAt) trim(resource, visits);
  return streams.map((stream, index) => solutionOf(stream, allLimits[index]));
}
