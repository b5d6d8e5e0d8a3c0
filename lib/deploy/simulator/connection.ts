import type { TrafficFlow } from '../target';
import { deviceNamed, type Network } from './network';
import { inPrefix, packetBetween, SOURCE_PORT, type Packet } from './packet';
import { tracePacket, type Trace } from './trace';

/** A stack ignores a frame that is still tagged, or is addressed to another. */
function isAccepted({ outcome, at, packet }: Trace, host: string, sent: Packet): boolean {
  const addressed = packet.eth_dst === sent.eth_dst && packet.ip_dst === sent.ip_dst;
  return outcome === 'delivered' && at === host && addressed && !packet.vlans?.length;
}

/** The server answers the source that it saw, which a NAT may have changed. */
function isAnswered(network: Network, flow: TrafficFlow, sent: Packet, seen: Packet): boolean {
  const [client, server] = [flow.src, flow.dst].map((name) => deviceNamed(network, name));
  const isRouted = server.host?.routes.some((pool) => inPrefix(seen.ip_src ?? 0, pool));
  if (seen.ip_src !== sent.ip_src && !isRouted) return false;
  const awaited = packetBetween(server.node, client.node, 'tcp', flow.port, SOURCE_PORT);
  const reply = tracePacket(network, flow.dst, { ...awaited, ip_dst: seen.ip_src });
  return isAccepted(reply, flow.src, awaited) && reply.packet.ip_src === awaited.ip_src;
}

/** The way that a flow's packets take. Stalled TCP only repeats the packet that it waits on. */
export function traceFlow(network: Network, flow: TrafficFlow): { trace: Trace; stalled: boolean } {
  const [src, dst] = [flow.src, flow.dst].map((name) => deviceNamed(network, name).node);
  const empty = packetBetween(src, dst, flow.protocol, SOURCE_PORT, flow.port);
  const data = tracePacket(network, flow.src, { ...empty, payload: flow.payload });
  if (flow.protocol === 'udp') return { trace: data, stalled: false };

  // The handshake has no payload, so it may belong to another statement than the data does.
  const opening = tracePacket(network, flow.src, empty);
  if (!isAccepted(opening, flow.dst, empty) || !isAnswered(network, flow, empty, opening.packet)) {
    return { trace: opening, stalled: true };
  }
  const isSameSender = data.packet.ip_src === opening.packet.ip_src;
  return { trace: data, stalled: !isAccepted(data, flow.dst, empty) || !isSameSender };
}
