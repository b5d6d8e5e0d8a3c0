import { getOrCreate } from '@/lib/common/maps';
import { exactRate } from '@/lib/common/rates';
import type { Cap } from '@/lib/compiler/plan';
import type { Meter, Queue, Shaper } from '@/lib/devices/config';
import { MAX_NODES } from '@/lib/topology/model';
import type { Fault, Findings, Sending } from '../findings';
import { hopsOf, metersOf, type Journey } from '../network/journey';
import type { Port } from '../network/wiring';
import type { TrafficClass } from './classes';
import type { Host } from './hosts';

/** A journey through a queue of `port`, or through a shaper. */
interface Use {
  port?: Port;
  sending: Sending;
  journey: Journey;
}

export const pairOf = (src: number, dst: number): number => src * MAX_NODES + dst;

const capFault = (cause: string): Fault => ({ kind: 'cap', cause });
const guaranteeFault = (cause: string): Fault => ({ kind: 'guarantee', cause });
const placeOf = ({ number, device }: Port): string => `port ${number} of ${device.node.name}`;

/** One cap has one meter and one shaper, and they serve nothing else. */
class Pairing<Limiter> {
  private readonly limiters = new Map<Cap, Limiter>();
  readonly caps = new Map<Limiter, Cap>();

  holds(cap: Cap, limiter: Limiter): boolean {
    const isOnlyLimiter = getOrCreate(this.limiters, cap, () => limiter) === limiter;
    return getOrCreate(this.caps, limiter, () => cap) === cap && isOnlyLimiter;
  }
}

/** Judges the meters, shapers and queues that the journeys of each class meet. */
export class RateJudge {
  private readonly meters = new Pairing<Meter>();
  private readonly shapers = new Pairing<Shaper>();
  private readonly demands = new Map<Queue | Shaper, { use: Use; byPair: Map<number, number> }>();
  private pair = 0;

  /** Names the pair whose journeys come next. */
  turnTo(src: Host, dst: Host): void {
    this.pair = pairOf(src.number, dst.number);
  }

  meterFault({ cap }: TrafficClass, journey: Journey): Fault | undefined {
    const meters = metersOf(journey);
    if (!cap) return meters.length > 0 ? capFault('a packet is metered, with no cap') : undefined;
    const wanted = `its cap of ${exactRate(cap.maxBps)}`;
    if (meters.length !== 1)
      return capFault(`a packet passes ${meters.length} meters, and ${wanted} needs one`);
    if (meters[0].rateBps !== cap.maxBps)
      return capFault(`a packet is metered at ${exactRate(meters[0].rateBps)}, not at ${wanted}`);
    return this.meters.holds(cap, meters[0])
      ? undefined
      : capFault(`${wanted} does not have one meter to itself`);
  }

  /**
   * Whether each meter of the journey holds a cap of this host, once every pair has been judged. A
   * fault can keep a meter from being met with its cap, so after one, such a meter is not blamed.
   */
  metersOnly(host: Host, journey: Journey, isAfterFault: boolean): boolean {
    return metersOf(journey).every((meter) => {
      const cap = this.meters.caps.get(meter);
      return cap ? cap.src === host.number : isAfterFault;
    });
  }

  shaperFault(
    { statement, cap, minBps }: TrafficClass,
    shaper: Shaper | undefined,
    sending: Sending,
    journey: Journey,
  ): Fault | undefined {
    const fault = cap ? capFault : guaranteeFault;
    const { name } = sending.sender.node;
    if (!shaper) return cap || minBps > 0 ? fault(`${name} gives a packet no shaper`) : undefined;
    if (shaper.statement !== statement)
      return fault(`${name} gives a packet the shaper of another statement`);
    if (shaper.maxBps !== cap?.maxBps) {
      const [actual, wanted] = [shaper, cap].map((one) => one?.maxBps && exactRate(one.maxBps));
      return capFault(
        `${name} shapes to ${actual ?? 'no limit'}, and the cap is ${wanted ?? 'none'}`,
      );
    }
    if (cap && !this.shapers.holds(cap, shaper))
      return capFault(`a cap does not have one shaper of ${name} to itself`);
    if (minBps > 0) this.charge(shaper, minBps, { sending, journey });
    return undefined;
  }

  queueFault(
    { statement, minBps }: TrafficClass,
    sending: Sending,
    journey: Journey,
  ): Fault | undefined {
    if (minBps === 0 && !journey.chains.some((hop) => hop.namesQueue)) return undefined;
    const crossed: Queue[] = [];
    for (const { device, out, queue: id } of hopsOf(journey)) {
      if (!out || !device.bridge || (minBps === 0 && id === 0)) continue;
      const queue = out.queues.get(id);
      if (minBps === 0)
        return guaranteeFault(`a packet with no guarantee takes queue ${id} of ${placeOf(out)}`);
      if (queue?.statement !== statement)
        return guaranteeFault(
          `a packet takes queue ${id} of ${placeOf(out)}, which is not its own`,
        );
      crossed.push(queue);
      const times = crossed.filter((one) => one === queue).length;
      this.charge(queue, times * minBps, { port: out, sending, journey });
    }
    return undefined;
  }

  /** Once every pair has been judged. */
  reportShortfalls(findings: Findings): void {
    for (const [{ id, statement, minBps }, { use, byPair }] of this.demands) {
      const bps = [...byPair.values()].reduce((sum, one) => sum + one);
      if (minBps >= bps) continue;
      const { port, sending, journey } = use;
      const what = port
        ? `queue ${id} of ${placeOf(port)}`
        : `shaper ${id} of ${sending.sender.node.name}`;
      const cause = `${what} holds ${exactRate(minBps)}, and its classes need ${exactRate(bps)}`;
      findings.add({ kind: 'guarantee', cause, statement }, sending, journey);
    }
  }

  /** What the packets that have been judged need of a holder. */
  dutiesOf(holder: Meter | Queue | Shaper): { cap?: Cap; bpsByPair?: Map<number, number> } {
    if ('rateBps' in holder) return { cap: this.meters.caps.get(holder) };
    return { cap: this.shapers.caps.get(holder), bpsByPair: this.demands.get(holder)?.byPair };
  }

  /** A class is charged for the most times that one of its journeys uses the holder. */
  private charge(holder: Queue | Shaper, bps: number, use: Use): void {
    const { byPair } = getOrCreate(this.demands, holder, () => ({ use, byPair: new Map() }));
    byPair.set(this.pair, Math.max(bps, byPair.get(this.pair) ?? 0));
  }
}
