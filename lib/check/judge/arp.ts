import { getOrCreate } from '@/lib/common/maps';
import type { Prefix } from '@/lib/devices/config';
import { EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE } from '@/lib/packets/fields';
import type { Fault } from '../findings';
import { gotPastFirstBridge, metersOf, type Journey } from '../network/journey';
import type { FrameSet } from '../symbolic/frame-sets';
import type { Frame } from '../symbolic/frames';
import { and, type Word } from '../symbolic/words';
import { breakdown, describeDrop, leak, miscount, type Context } from './context';
import { HostUnions, type Host } from './hosts';

const [REQUEST, REPLY] = [1, 2];
const BROADCAST = 2 ** 48 - 1;

/** Judges a host's ARP: a request is answered truly by the first bridge, or else dropped there. */
export class ArpJudge {
  private readonly toHosts: HostUnions;
  private readonly byMac: Map<number, Host>;
  private readonly trueFor = new Map<Word, FrameSet>();
  private readonly requests: FrameSet;

  constructor(private readonly context: Context) {
    const { frames, hosts } = context;
    this.toHosts = new HostUnions(frames, hosts, ({ own }) => this.asking(own.prefix));
    this.byMac = new Map(hosts.map((host) => [host.mac, host]));
    this.requests = frames.words.equal(frames.any.headers.arp_op, REQUEST);
  }

  /** It must get answers for the hosts in `receivers`, in rising order, and for `pools`. */
  judge(host: Host, receivers: readonly number[], pools: readonly Prefix[]): void {
    const { frames } = this.context;
    const { sets } = frames;
    const fields = { eth_src: host.mac, eth_type: ETH_TYPE.arp };
    this.send(host, frames.with(fields), EMPTY);

    const targets = [this.toHosts.of(receivers), ...pools.map((pool) => this.asking(pool))];
    const owed = sets.subtract(
      sets.intersect(sets.unionAll(targets), this.requests),
      frames.tagged,
    );
    const arp_spa = frames.addressIn('arp_spa', host.own.prefix);
    this.send(host, frames.with({ ...fields, arp_sha: host.mac, arp_spa }), owed);
  }

  private asking(prefix: Prefix): FrameSet {
    const { frames } = this.context;
    return frames.within(frames.any.headers.arp_tpa, prefix);
  }

  private send(host: Host, frame: Frame, owed: FrameSet): void {
    const { frames, walker, findings } = this.context;
    const sending = { sender: host.device, frame, unfiltered: false, mac: BROADCAST };
    for (const journey of walker.send(host.device, frame, frames.arp)) {
      const fault =
        breakdown(journey) ??
        this.faultOf(host, frame, journey, owed) ??
        miscount(journey, 'an ARP packet');
      if (fault) findings.add(fault, sending, journey);
    }
  }

  private faultOf(host: Host, sent: Frame, journey: Journey, owed: FrameSet): Fault | undefined {
    const { frames } = this.context;
    const { sets } = frames;
    const { set, frame, at, ending } = journey;
    const fault = (cause: string, part: FrameSet): Fault | undefined =>
      part === EMPTY ? undefined : { kind: 'arp', cause, set: part };
    if (ending.kind !== 'delivered' || at !== host.device || gotPastFirstBridge(at, journey)) {
      const cause = `an ARP request gets no answer: ${describeDrop(journey)}`;
      return leak(host.device, journey, 'an ARP packet') ?? fault(cause, sets.intersect(set, owed));
    }
    const { arp_sha: answer, eth_dst, arp_tha } = frame.headers;
    const { arp_sha, arp_spa, arp_tpa } = sent.headers;
    // The reply may go to either of the MAC addresses that the request gives for its sender.
    const asker = (given: Word): Word => (given === arp_sha ? arp_sha : host.mac);
    const swapped = {
      arp_spa: arp_tpa,
      arp_tpa: arp_spa,
      arp_tha: asker(arp_tha),
      eth_dst: asker(eth_dst),
    };
    const wanted = { ...frame.headers, ...swapped, arp_op: REPLY, eth_src: answer };
    const change = frames.firstChange(set, frame.headers, wanted);
    if (metersOf(journey).length > 0) return { kind: 'cap', cause: 'an ARP request is metered' };
    return (
      fault('an ARP packet that is no request is answered', sets.subtract(set, this.requests)) ??
      (change && fault(`an ARP reply has a wrong ${change.field.replace('_', '.')}`, change.set)) ??
      fault('an ARP reply has other tags than its request', frames.retagged(set, frame.tags)) ??
      fault('an ARP reply gives a wrong address', sets.subtract(set, this.rightFor(answer)))
    );
  }

  /** The requests to which this is the true answer. */
  private rightFor(answer: Word): FrameSet {
    const { frames, hosts } = this.context;
    const { sets, words } = frames;
    return getOrCreate(this.trueFor, answer, () => {
      const owners =
        typeof answer === 'number'
          ? [this.byMac.get(answer) ?? []].flat()
          : hosts.filter(({ mac }) => and(mac, answer.fixed) === answer.value);
      return sets.unionAll(
        owners.flatMap(({ mac, own, aliases }) =>
          [own, ...aliases].map(({ prefix }) =>
            sets.intersect(this.asking(prefix), words.equal(answer, mac)),
          ),
        ),
      );
    });
  }
}
