import { exactRate } from '@/lib/common/rates';
import type { Device, Port } from '../network/wiring';

function total(items: Iterable<{ minBps: number }>): number {
  return [...items].reduce((sum, { minBps }) => sum + minBps, 0);
}

/** A host with no bridge books its one link with its shapers. */
function bookedBps({ device, queues }: Port): number {
  return total(device.bridge ? queues.values() : (device.host?.shapers ?? []));
}

/** The ports and interfaces that promise more than their links carry, or shape to another rate. */
export function* overbookings(device: Device): Generator<string> {
  const { node, ports, bridge, host } = device;
  let capacityBps = 0;
  for (const port of ports.values()) {
    capacityBps += port.capacityBps;
    const booked = bookedBps(port) + (port.halfDuplex ? bookedBps(port.peer) : 0);
    if (booked > port.capacityBps && !(port.halfDuplex && port.id > port.peer.id)) {
      const link = `the link from ${node.name} to ${port.peer.device.node.name}`;
      yield `${link} carries ${exactRate(port.capacityBps)}, and is booked for ${exactRate(booked)}`;
    }
  }
  for (const { port, capacityBps: shapedBps } of bridge?.ports ?? []) {
    const linkBps = ports.get(port)!.capacityBps;
    if (shapedBps !== linkBps)
      yield `port ${port} of ${node.name} is shaped to ${exactRate(shapedBps)}, and its link carries ${exactRate(linkBps)}`;
  }
  if (!host || host.shapers.length === 0) return;
  const links = `its links carry ${exactRate(capacityBps)}`;
  if (host.capacityBps !== capacityBps)
    yield `${node.name} is shaped to ${exactRate(host.capacityBps)}, and ${links}`;
  if (bridge && total(host.shapers) > capacityBps)
    yield `${node.name} is booked for ${exactRate(total(host.shapers))}, and ${links}`;
}
