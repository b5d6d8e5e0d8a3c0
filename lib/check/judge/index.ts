import type { Prefix } from '@/lib/devices/config';
import { ArpJudge } from './arp';
import { classesByReceiver, type TrafficClass } from './classes';
import type { Context } from './context';
import type { Host } from './hosts';
import { PairJudge, type Pair } from './pairs';
import { StrayJudge } from './strays';

/** The pairs that end at a host and have a class. */
function* pairsTo(dst: Host, classes: TrafficClass[], hosts: Host[]): Generator<Pair> {
  for (let first = 0, past = 0; first < classes.length; first = past) {
    while (past < classes.length && classes[past].src === classes[first].src) past++;
    yield { src: hosts[classes[first].src], dst, classes: classes.slice(first, past) };
  }
}

/** Between them, the three judges send every frame that each host can send. */
export function judgeTraffic(context: Context): void {
  const { frames, intent, hosts, findings } = context;
  const byReceiver = classesByReceiver(frames, intent, hosts.length);
  const pairs = new PairJudge(context);
  const reach = hosts.map(() => ({
    paired: [] as number[],
    receivers: [] as number[],
    pools: [] as Prefix[],
  }));

  // One receiver at a time, as the journeys to it end alike.
  for (const dst of hosts) {
    if (findings.isFull) return;
    reach[dst.number].paired.push(dst.number);
    for (const pair of pairsTo(dst, byReceiver[dst.number], hosts)) {
      pairs.judge(pair);
      const { paired, receivers } = reach[pair.src.number];
      paired.push(dst.number);
      if (pair.classes.some((one) => pairs.carriesIp(one))) receivers.push(dst.number);
    }
  }
  for (const dst of hosts.filter(({ aliases }) => aliases.length > 0)) {
    if (findings.isFull) return;
    for (const pair of pairsTo(dst, byReceiver[dst.number], hosts))
      reach[pair.src.number].pools.push(...pairs.judgeReplies(pair));
  }
  context.rates.reportShortfalls(findings);

  const [strays, arp] = [new StrayJudge(context), new ArpJudge(context)];
  for (const host of hosts) {
    if (findings.isFull) return;
    const { paired, receivers, pools } = reach[host.number];
    const toItself = { src: host, dst: host, classes: [] };
    pairs.judge(toItself);
    pairs.judgeReplies(toItself);
    strays.judge(host, paired);
    arp.judge(host, receivers, pools);
  }
}
