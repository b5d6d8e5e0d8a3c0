import type { HostCase, HostConfig } from '@/lib/devices/config';
import { ETH_IP, inPrefix, passesTest, type Packet } from './packet';

/** The case that decides what a host does with a packet that it sends, if one does. */
export function hostCaseOf(host: HostConfig | undefined, packet: Packet): HostCase | undefined {
  if (packet.eth_type !== ETH_IP || packet.vlans?.length) return undefined;
  const filter = host?.filters.find(({ destinations }) =>
    destinations.some((prefix) => inPrefix(packet.ip_dst ?? 0, prefix)),
  );
  return filter?.cases.find((test) => passesTest(packet, test));
}
