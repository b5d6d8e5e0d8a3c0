import type { ClassPlace } from './class-places';
import type { Layout } from './layout';
import { queueKey, ruleKey, type Loads, type QueueLoad } from './loads';
import { total, whole } from './measured';
import type { ClassRates, LinkRates, Measured, QueueRates } from './types';

/** Undefined if it has no shaper. */
export function shaperLoad(
  { src, shaper }: ClassPlace,
  loads: Loads,
): QueueLoad | null | undefined {
  return shaper && loads.at(src).shapers.of(shaper.id);
}

export function sentBps(place: ClassPlace, loads: Loads): Measured {
  const { counter } = place;
  if (counter) return loads.at(counter.node).rules.of(ruleKey(counter.subject));
  return shaperLoad(place, loads)?.sentBps ?? null;
}

const isClosed = ({ rule }: ClassPlace): boolean => rule?.actions.length === 0;

/** What its first bridge drops, to hold its cap. */
export function meteredBps(place: ClassPlace, loads: Loads): Measured {
  if (isClosed(place)) return sentBps(place, loads);
  return place.meter ? loads.at(place.counter!.node).meters.of(place.meter.id) : 0;
}

export function classRates(place: ClassPlace, layout: Layout, loads: Loads): ClassRates {
  const { src, dst, minBps, meter } = place;
  const [sent, shaper] = [sentBps(place, loads), shaperLoad(place, loads)];
  const shaped = (field: keyof QueueLoad): Measured =>
    shaper === null ? null : (shaper?.[field] ?? 0);
  // A host that does not use its shaper offers what it sends.
  const isShaped = shaper === null || (shaper !== undefined && shaper.offeredBps > 0);
  return {
    statement: layout.nameOf(place.statement),
    src,
    dst,
    minBps,
    maxBps: isClosed(place) ? 0 : (meter?.rateBps ?? null),
    offeredBps: whole(isShaped ? shaped('offeredBps') : sent),
    sentBps: whole(sent),
    dropBps: whole(total([shaped('dropBps'), meteredBps(place, loads)])),
    backlogBytes: whole(shaped('backlogBytes')),
  };
}

/** The queue for traffic with no guarantee. On a host with no bridge, that is beside its shapers. */
export function sharedQueue(
  layout: Layout,
  loads: Loads,
  node: string,
  port: number,
): QueueLoad | null {
  const { queues, shapers } = loads.at(node);
  if (queues.isKnown || layout.network.devices.get(node)!.bridge) {
    return queues.of(queueKey({ port, id: 0 }));
  }
  return shapers.of(0);
}

export function queueRates(layout: Layout, loads: Loads): QueueRates[] {
  const rows: QueueRates[] = [];
  for (const [node, { wires, bridge }] of layout.network.devices) {
    const queuesAt = new Map(bridge?.ports.map(({ port, queues }) => [port, queues]));
    for (const [port, { link, direction }] of wires) {
      const add = (statement: string | null, minBps: number, load: QueueLoad | null): number =>
        rows.push({
          link,
          from: direction === 'ab' ? 'a' : 'b',
          statement,
          minBps,
          sentBps: whole(load && load.sentBps),
          dropBps: whole(load && load.dropBps),
          backlogBytes: whole(load && load.backlogBytes),
        });
      add(null, 0, sharedQueue(layout, loads, node, port));
      for (const { id, statement, minBps } of queuesAt.get(port) ?? []) {
        add(layout.nameOf(statement), minBps, loads.at(node).queues.of(queueKey({ port, id })));
      }
    }
  }
  return rows;
}

export function linkRates(layout: Layout, loads: Loads, queues: QueueRates[]): LinkRates[] {
  const arrived = (from: string, fromPort: number, to: string, toPort: number): Measured =>
    whole(
      loads.at(to).ports.of(toPort)?.receivedBps ??
        loads.at(from).ports.of(fromPort)?.sentBps ??
        null,
    );
  const links = layout.network.topology.links.map(({ a, aPort, b, bPort }): LinkRates => ({
    abBps: arrived(a, aPort, b, bPort),
    baBps: arrived(b, bPort, a, aPort),
    abDropBps: 0,
    baDropBps: 0,
  }));
  for (const { link, from, dropBps } of queues) {
    const field = from === 'a' ? 'abDropBps' : 'baDropBps';
    links[link][field] = total([links[link][field], dropBps]);
  }
  return links;
}
