import type { CountOf } from './counters';
import type { Layout } from './layout';
import { queueKey, type Loads } from './loads';
import { sharedQueue } from './part-rates';

/** A port that sends this much of what it was given differs only by when it was read. */
const ALL_SENT = 0.9;

export interface Passing {
  share: number;
  /** The rest was dropped where no queue counts it. */
  isUncounted?: boolean;
}

const ALL: Passing = { share: 1 };

/** A bridge counts a delivery before the queue of its last port. This tells how much gets through. */
export class LastPorts {
  /** By port: all that the rules count as delivered to it. */
  private readonly givenBps = new Map<number | undefined, number>();

  constructor(
    private readonly layout: Layout,
    private readonly loads: Loads,
    private readonly node: string,
  ) {
    for (const { count, rate } of loads.at(node).rules.entries.values()) {
      if (count.as !== 'delivered' || !rate) continue;
      const port = layout.portToward(node, count.mac);
      this.givenBps.set(port, (this.givenBps.get(port) ?? 0) + rate);
    }
  }

  passing({ statement, mac }: CountOf<'rules'>): Passing | null {
    const { layout, loads, node } = this;
    const port = layout.portToward(node, mac);
    if (port === undefined) return ALL;
    const { queues, ports } = loads.at(node);
    const own = layout.ownQueue(node, port, statement);
    let queue = own && queues.of(queueKey(own));
    // A datapath that ignores queues leaves the statement's own unused.
    if (queue === undefined || queue?.offeredBps === 0) {
      queue = sharedQueue(layout, loads, node, port);
    }
    if (!queue) return null;
    if (queue.dropBps > 0) return { share: queue.sentBps / (queue.sentBps + queue.dropBps) };
    if (queue.backlogBytes === 0 || queues.of(queueKey({ port, id: 0 })) !== queue) return ALL;
    // The userspace datapath drops, uncounted, what its socket has no room for, so its queue never overflows.
    const share = (ports.of(port)?.sentBps ?? Infinity) / (this.givenBps.get(port) ?? 0);
    return share < ALL_SENT ? { share, isUncounted: true } : ALL;
  }
}
