import { getOrCreate } from '@/lib/common/maps';
import { formatPrefix, type HostCase, type Prefix } from '@/lib/devices/config';
import { ALL, EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE } from '@/lib/packets/fields';
import type { Fault, Sending } from '../findings';
import { countsOf, type Journey } from '../network/journey';
import type { FrameSet } from '../symbolic/frame-sets';
import type { Frame } from '../symbolic/frames';
import { classOf, type TrafficClass } from './classes';
import { breakdown, describeDrop, leak, miscount, type Context } from './context';
import { covers, filter, type Address, type Host } from './hosts';
import { PathJudge } from './paths';

export interface Pair {
  src: Host;
  dst: Host;
  classes: TrafficClass[];
}

/** Frames of one pair, sent in one way. */
interface Trial extends Sending {
  pair: Pair;
  /** Missing for frames that are not IPv4. */
  to: Address | undefined;
  /**
   * The frames that must fare exactly as the policy says, if they also have the right MAC address.
   * Any other may be dropped, or be treated as some payload would have had it.
   */
  owed: FrameSet;
  /** The case of the sender's filters that they matched. */
  decided?: HostCase;
}

/** Judges all that one host can send from its own addresses to those of another. */
export class PairJudge {
  /** The hosts that receive packets from each translated address, and so may reply to it. */
  private readonly servers = new Map<Address, Set<Host>>();
  private readonly paths: PathJudge[] = [];
  private readonly untaggedIp: FrameSet;

  constructor(private readonly context: Context) {
    const { sets, ip, tagged } = context.frames;
    this.untaggedIp = sets.subtract(ip, tagged);
  }

  judge(pair: Pair): void {
    const { frames } = this.context;
    const { src, dst } = pair;
    this.context.rates.turnTo(src, dst);
    this.sendIp(pair, dst.own, ALL);
    const frame = frames.with({ eth_src: src.mac, eth_dst: dst.mac });
    this.run(this.trial(pair, frame, undefined, ALL, true), frame, frames.other);
  }

  /** Once `judge` has seen every pair. Gives the translated addresses that the sender must reach. */
  judgeReplies(pair: Pair): Prefix[] {
    const { src, dst, classes } = pair;
    this.context.rates.turnTo(src, dst);
    const owed = dst.aliases.filter((alias) => this.servers.get(alias)?.has(src));
    for (const alias of dst.aliases)
      this.sendIp(pair, alias, owed.includes(alias) ? this.untaggedIp : EMPTY);
    const pools = classes.some((one) => this.carriesIp(one)) ? owed.map((one) => one.prefix) : [];
    for (const pool of pools) {
      if (src.device.host?.routes.some((route) => covers(route, pool))) continue;
      const cause = `${src.name} has no route for its replies to ${formatPrefix(pool)}`;
      this.context.findings.note('lost', cause);
    }
    return pools;
  }

  carriesIp({ drops, possible }: TrafficClass): boolean {
    const { sets, ip } = this.context.frames;
    return !drops && sets.intersect(possible, ip) !== EMPTY;
  }

  private trial(
    pair: Pair,
    frame: Frame,
    to: Address | undefined,
    owed: FrameSet,
    unfiltered: boolean,
    decided?: HostCase,
  ): Trial {
    return {
      sender: pair.src.device,
      frame,
      unfiltered,
      mac: pair.dst.mac,
      pair,
      to,
      owed,
      decided,
    };
  }

  /** First as a host that skips its filters and picks any MAC address, then as a good one. */
  private sendIp(pair: Pair, to: Address, owed: FrameSet): void {
    const { frames } = this.context;
    const { src, dst, classes } = pair;
    const fields = {
      eth_src: src.mac,
      eth_type: ETH_TYPE.ipv4,
      ip_src: src.own.src,
      ip_dst: to.dst,
    };
    const raw = frames.with(fields);
    this.run(this.trial(pair, raw, to, owed, true), raw, frames.ip);

    const needsHost = ({ actual, plain, minBps, cap }: TrafficClass): boolean =>
      actual !== plain || minBps > 0 || cap !== undefined;
    if (owed === EMPTY || src === dst) return;
    if (!classes.some(needsHost) && src.filters.overlapping(to.prefix).length === 0) return;
    const frame = frames.with({ ...fields, eth_dst: dst.mac });
    for (const [set, decided] of filter(frames, src, to.prefix, frame.headers, this.untaggedIp)) {
      const trial = this.trial(pair, frame, to, owed, false, decided);
      if (decided?.drops) this.judgeHostDrop(trial, set);
      else this.run(trial, frames.with({ ...fields, eth_dst: decided?.mark ?? dst.mac }), set);
    }
  }

  private run(trial: Trial, frame: Frame, set: FrameSet): void {
    for (const journey of this.context.walker.send(trial.sender, frame, set)) {
      const fault = this.faultOf(trial, journey);
      if (fault) this.context.findings.add(fault, trial, journey);
    }
  }

  private judgeHostDrop(trial: Trial, set: FrameSet): void {
    const { sender, frame, pair, decided } = trial;
    const counts = decided?.counts;
    const claimed = counts?.as === 'sent' ? classOf(pair.classes, counts.statement) : undefined;
    const wrong = this.context.frames.sets.subtract(set, claimed?.drops ? claimed.actual : EMPTY);
    if (wrong === EMPTY) return;
    const [owner, part] = this.ownerOf(trial, wrong);
    if (!owner && !counts) return;
    const dropped = `the filters of ${pair.src.name} drop a packet`;
    const fault: Fault =
      owner?.drops === false
        ? { kind: 'lost', cause: dropped }
        : { kind: 'counter', cause: `${dropped}, and do not count it rightly` };
    const ending = { kind: 'filtered' } as const;
    const journey = { set: part, chains: [], at: sender, frame, meant: frame.headers, ending };
    this.context.findings.add({ ...fault, statement: owner?.statement }, trial, journey);
  }

  /** A class that has some of the frames, and those; or else all of them, which match nothing. */
  private ownerOf(trial: Trial, set: FrameSet): [TrafficClass | undefined, FrameSet] {
    for (const one of trial.pair.classes) {
      const part = this.context.frames.sets.intersect(
        set,
        trial.unfiltered ? one.plain : one.actual,
      );
      if (part !== EMPTY) return [one, part];
    }
    return [undefined, set];
  }

  private owedOf({ owed, frame, pair }: Trial, set: FrameSet): FrameSet {
    const { sets, words } = this.context.frames;
    if ((set = sets.intersect(set, owed)) === EMPTY) return EMPTY;
    return sets.intersect(set, words.equal(frame.headers.eth_dst, pair.dst.mac));
  }

  /** The first counter says which class the configs take the frames for. That claim is tested. */
  private faultOf(trial: Trial, journey: Journey): Fault | undefined {
    const { sets } = this.context.frames;
    const { set } = journey;
    if (trial.pair.src === trial.pair.dst) return this.selfFault(trial.pair.src, journey);
    const [counter] = countsOf(journey);
    const claimed = counter && classOf(trial.pair.classes, counter.statement);
    if (!claimed) return this.unclaimedFault(trial, journey);
    const own = trial.unfiltered ? claimed.plain : claimed.actual;
    const misplaced =
      sets.subtract(set, claimed.possible) || this.owedOf(trial, sets.subtract(set, own));
    if (misplaced !== EMPTY) return this.misplacedFault(trial, { ...journey, set: misplaced });
    const fault = this.fateFault(trial, journey, claimed) ?? this.countFault(journey, claimed);
    return fault && { ...fault, statement: claimed.statement };
  }

  /** Rules may be shared with the host's other traffic, so it may spend its own counts and caps. */
  private selfFault(host: Host, journey: Journey): Fault | undefined {
    const what = 'a packet that a host sends to itself';
    const fault = breakdown(journey) ?? leak(host.device, journey, what);
    const { rates, findings } = this.context;
    return fault?.kind === 'cap' && rates.metersOnly(host, journey, findings.all.length > 0)
      ? undefined
      : fault;
  }

  /** Frames that are not counted are right only if dropped, and owed nothing. */
  private unclaimedFault(trial: Trial, journey: Journey): Fault | undefined {
    const isDiscarded = !breakdown(journey) && !leak(trial.sender, journey, '');
    if (!isDiscarded || countsOf(journey).length > 0) return this.misplacedFault(trial, journey);
    if (this.ownerOf(trial, journey.set)[0] === undefined) return undefined;
    const [owner, set] = this.ownerOf(trial, this.owedOf(trial, journey.set));
    return owner && this.misplacedFault(trial, { ...journey, set });
  }

  /** For frames that are not counted as their own statement's: the worst that follows from it. */
  private misplacedFault(trial: Trial, journey: Journey): Fault | undefined {
    const [owner, set] = this.ownerOf(trial, this.owedOf(trial, journey.set) || journey.set);
    const part = { ...journey, set };
    if (!owner) {
      const what = 'a packet that matches no statement';
      const fault = breakdown(part) ?? leak(trial.sender, part, what) ?? miscount(part, what);
      return fault && { ...fault, set };
    }
    const fault = this.fateFault(trial, part, owner) ?? this.countFault(part, owner);
    return fault && { set, ...fault, statement: owner.statement };
  }

  private countFault(journey: Journey, { statement }: TrafficClass): Fault | undefined {
    const counts = countsOf(journey);
    const isRight =
      counts.length === (journey.ending.kind === 'delivered' ? 2 : 1) &&
      counts.every((one, at) => one.statement === statement && (one.as === 'sent') === (at === 0));
    if (isRight) return undefined;
    const { statements } = this.context.intent;
    const counted = counts.map((one) => `${one.as} for ${statements[one.statement]?.name}`);
    const cause = `a packet is ${counted.length > 0 ? `counted as ${counted.join(' and ')}` : 'not counted'}`;
    return { kind: 'counter', cause: `${cause}, and is ${journey.ending.kind}` };
  }

  private fateFault(trial: Trial, journey: Journey, own: TrafficClass): Fault | undefined {
    const { rates } = this.context;
    const { sender, pair, unfiltered, decided } = trial;
    const broken = breakdown(journey);
    if (broken) return broken;
    if (own.drops) return leak(sender, journey, 'a packet that should be dropped');
    if (journey.ending.kind === 'dropped') {
      const set = this.owedOf(trial, journey.set);
      if (set === EMPTY) return leak(sender, journey, 'a packet that is later dropped');
      return { kind: 'lost', cause: `a packet is lost: ${describeDrop(journey)}`, set };
    }
    const shaper = decided?.shaper === undefined ? undefined : pair.src.shapers.get(decided.shaper);
    return (
      (journey.ending.kind === 'delivered' ? this.deliveryFault(trial, journey) : undefined) ??
      this.pathFault(own, journey) ??
      rates.meterFault(own, journey) ??
      rates.queueFault(own, trial, journey) ??
      (unfiltered ? undefined : rates.shaperFault(own, shaper, trial, journey))
    );
  }

  private pathFault({ constraint }: TrafficClass, journey: Journey): Fault | undefined {
    this.paths[constraint] ??= new PathJudge(this.context.intent.constraints[constraint]);
    const cause = this.paths[constraint].fault(journey);
    return cause === undefined ? undefined : { kind: 'path', cause };
  }

  private deliveryFault({ pair, to }: Trial, journey: Journey): Fault | undefined {
    const { frames } = this.context;
    const { src, dst } = pair;
    const { at, set, frame, meant } = journey;
    if (at !== dst.device) {
      const cause = `a packet for ${dst.name} is delivered to ${at.node.name}`;
      return { kind: 'wrong-host', cause };
    }
    const changed = (what: string, part = set): Fault => ({
      kind: 'changed',
      cause: `a packet reaches ${dst.name} with ${what}`,
      set: part,
    });
    const wanted = { ...meant, eth_dst: dst.mac, ip_dst: to ? dst.own.dst : meant.ip_dst };
    const change = frames.firstChange(set, frame.headers, wanted);
    if (change) return changed(`a wrong ${change.field.replace('_', '.')}`, change.set);
    const retagged = frames.retagged(set, frame.tags);
    if (retagged !== EMPTY) return changed('other VLAN tags than it was sent with', retagged);
    if (!to || meant.ip_src === src.own.src) return undefined;

    if (to !== dst.own) return changed('a translated source, though it is a reply');
    const alias = src.aliases.find((one) => one.src === meant.ip_src);
    if (!alias) return changed(`a translated source that does not lead back to ${src.name}`);
    getOrCreate(this.servers, alias, () => new Set()).add(dst);
    return undefined;
  }
}
