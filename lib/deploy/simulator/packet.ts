import { parseIp, parseMac } from '@/lib/common/addresses';
import {
  VLAN_PRESENT,
  type FieldMatch,
  type HeaderField,
  type Match,
  type PacketTest,
  type Prefix,
} from '@/lib/devices/config';
import type { TopologyNode } from '@/lib/topology/model';

export interface VlanTag {
  id: number;
  pcp: number;
}

/** A field that the packet's protocols have, and that is not given, is 0. */
export type Packet = Readonly<
  { [F in Exclude<HeaderField, 'vlan_vid' | 'vlan_pcp'>]?: number } & {
    /** Outermost first. `eth_type` is the type inside all of them. */
    vlans?: readonly VlanTag[];
    payload?: string;
  }
>;

/** The first of the ephemeral ports, which no service listens on. */
export const SOURCE_PORT = 49152;

export const ETH_IP = 0x0800;
const ETH_ARP = 0x0806;
const IP_PROTOCOLS: Record<string, number> = { icmp: 1, tcp: 6, udp: 17 };

/** Undefined when the packet has no such header. */
export function fieldOf(packet: Packet, field: HeaderField): number | undefined {
  const outer = packet.vlans?.[0];
  if (field === 'vlan_vid') return outer ? VLAN_PRESENT | outer.id : 0;
  if (field === 'vlan_pcp') return outer?.pcp;
  const header = field.slice(0, field.indexOf('_'));
  const present =
    header === 'eth' ||
    (header === 'arp'
      ? packet.eth_type === ETH_ARP
      : packet.eth_type === ETH_IP &&
        (header === 'ip' || packet.ip_proto === IP_PROTOCOLS[header]));
  return present ? (packet[field] ?? 0) : undefined;
}

/** Undefined when the packet has no such header. */
export function withField(packet: Packet, field: HeaderField, value: number): Packet | undefined {
  if (field !== 'vlan_vid' && field !== 'vlan_pcp') {
    return fieldOf(packet, field) === undefined ? undefined : { ...packet, [field]: value };
  }
  const [outer, ...inner] = packet.vlans ?? [];
  if (!outer) return undefined;
  if (field === 'vlan_pcp') return { ...packet, vlans: [{ ...outer, pcp: value }, ...inner] };
  if (!(value & VLAN_PRESENT)) return undefined;
  return { ...packet, vlans: [{ ...outer, id: value - VLAN_PRESENT }, ...inner] };
}

function fieldMatches(actual: number | undefined, match: FieldMatch): boolean {
  if (actual === undefined) return false;
  if (typeof match === 'number') return actual === match;
  // Bit operators take 32 bits, and a MAC address has 48.
  const high = (value: number): number => Math.floor(value / 2 ** 32);
  const { value, mask } = match;
  return ((actual ^ value) & mask) === 0 && ((high(actual) ^ high(value)) & high(mask)) === 0;
}

export function headersMatch(packet: Packet, match: Match): boolean {
  for (const key in match) {
    if (key === 'in_port' || key === 'metadata') continue;
    const wanted = match[key as HeaderField];
    if (wanted !== undefined && !fieldMatches(fieldOf(packet, key as HeaderField), wanted)) {
      return false;
    }
  }
  return true;
}

export function passesTest(packet: Packet, { match, texts }: PacketTest): boolean {
  return (
    headersMatch(packet, match) && texts.every((text) => (packet.payload ?? '').includes(text))
  );
}

export function inPrefix(ip: number, { address, length }: Prefix): boolean {
  return ip >= address && ip < address + 2 ** (32 - length);
}

/** What one host sends to another, once it knows the other's MAC address. */
export function packetBetween(
  src: TopologyNode,
  dst: TopologyNode,
  protocol: 'tcp' | 'udp',
  srcPort: number,
  dstPort: number,
): Packet {
  return {
    eth_src: parseMac(src.mac ?? ''),
    eth_dst: parseMac(dst.mac ?? ''),
    eth_type: ETH_IP,
    ip_src: parseIp(src.ip ?? ''),
    ip_dst: parseIp(dst.ip ?? ''),
    ip_proto: IP_PROTOCOLS[protocol],
    [`${protocol}_src`]: srcPort,
    [`${protocol}_dst`]: dstPort,
  };
}
