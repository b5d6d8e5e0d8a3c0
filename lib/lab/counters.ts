import { groupBy } from '@/lib/common/maps';
import { readBridgeCounters, readRuleCounts } from '@/lib/deploy/drivers/counters/bridge';
import { classMinorOf, queueingOf, type QdiscCounts } from '@/lib/deploy/drivers/counters/qdiscs';
import type { OpenVSwitchBridge } from '@/lib/deploy/drivers/open-vswitch';
import {
  combineCounters,
  type Counters,
  type CountOf,
  type NodeCounters,
} from '@/lib/deploy/telemetry/counters';
import type { Topology } from '@/lib/topology/model';
import type { LinuxReading } from './linux-counts';
import { ENDS, wireOf } from './names';
import { classOf, MAX_QUEUE } from './wiring';

/** Deliveries are counted beyond the last link, where no node is. No node has this name. */
const WIRING = '';

/** By the node that sends into them. */
function portQueues({ links }: Topology, qdiscs: QdiscCounts[]): Map<string, CountOf<'queues'>[]> {
  const byWire = groupBy(qdiscs, ({ dev }) => dev);
  const queues = new Map<string, CountOf<'queues'>[]>();
  links.forEach((link, index) => {
    for (const from of ENDS) {
      const found = (byWire.get(wireOf(index)) ?? []).flatMap((qdisc) => {
        const id = classMinorOf(qdisc) - classOf(from, 0);
        return id >= 0 && id <= MAX_QUEUE ? queueingOf(id, qdisc) : [];
      });
      const own = found.map((queue) => ({ port: link[`${from}Port`], ...queue }));
      queues.set(link[from], [...(queues.get(link[from]) ?? []), ...own]);
    }
  });
  return queues;
}

/** `bridges` are in the order of the topology's nodes. */
export async function readLabCounters(
  topology: Topology,
  wiring: OpenVSwitchBridge,
  bridges: OpenVSwitchBridge[],
  readLinux: () => Promise<LinuxReading>,
): Promise<Counters> {
  await wiring.settle();
  const at = Date.now();
  const [deliveries, ofBridges, { wires, nodes }] = await Promise.all([
    readRuleCounts(wiring.connection),
    Promise.all(bridges.map(({ connection }) => readBridgeCounters(connection))),
    readLinux(),
  ]);
  const queues = portQueues(topology, wires?.counts ?? []);
  const readings = topology.nodes.map(({ name }, index): [string, NodeCounters] => [
    name,
    {
      ...ofBridges[index],
      ...nodes.get(name),
      queues: wires && { at: wires.at, counts: queues.get(name) ?? [] },
    },
  ]);
  return combineCounters(at, [...readings, [WIRING, { rules: deliveries }]]);
}
