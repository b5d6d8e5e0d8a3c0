import { ALL } from '@/lib/packets/diagram';
import type { FrameSet } from '../symbolic/frame-sets';
import type { Frame } from '../symbolic/frames';
import { breakdown, leak, miscount, type Context } from './context';
import { HostUnions, type Host } from './hosts';

/** Judges the frames that are no pair's, and so must all be dropped. */
export class StrayJudge {
  private readonly toAddresses: HostUnions;
  private readonly toMacs: HostUnions;

  constructor(private readonly context: Context) {
    const { frames, hosts } = context;
    const { ip_dst, eth_dst } = frames.any.headers;
    this.toAddresses = new HostUnions(frames, hosts, ({ own, aliases }) =>
      frames.sets.unionAll([own, ...aliases].map(({ prefix }) => frames.within(ip_dst, prefix))),
    );
    this.toMacs = new HostUnions(frames, hosts, ({ mac }) => frames.words.equal(eth_dst, mac));
  }

  /** `paired` are the hosts, in rising order, to which this one's frames were judged as a pair's. */
  judge(host: Host, paired: readonly number[]): void {
    const { frames } = this.context;
    const { sets, words, any, ip, other, stacked } = frames;
    const { mac, own } = host;
    const forgedMac = sets.subtract(ALL, words.equal(any.headers.eth_src, mac));
    this.send(host, any, forgedMac, 'a frame with a forged source');

    const frame = frames.with({ eth_src: mac });
    const forgedIp = sets.subtract(ip, frames.within(any.headers.ip_src, own.prefix));
    this.send(host, frame, forgedIp, 'a packet with a forged source');
    this.send(host, frame, stacked, 'a frame with two tags');

    const astray = 'to an address that no statement covers';
    const packet = frames.with({ eth_src: mac, ip_src: own.src });
    this.send(host, packet, sets.subtract(ip, this.toAddresses.of(paired)), `a packet ${astray}`);
    this.send(host, frame, sets.subtract(other, this.toMacs.of(paired)), `a frame ${astray}`);
  }

  private send({ device: sender }: Host, frame: Frame, set: FrameSet, what: string): void {
    const { walker, findings } = this.context;
    for (const journey of walker.send(sender, frame, set)) {
      const fault = breakdown(journey) ?? leak(sender, journey, what) ?? miscount(journey, what);
      if (fault) findings.add(fault, { sender, frame, unfiltered: true }, journey);
    }
  }
}
