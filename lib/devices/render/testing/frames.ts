// Packets as the bytes that Open vSwitch parses, and what its datapath actions do to them.
import { numberOf } from '@/lib/pipeline/testing/reference-network';

const hex = (value, bytes) => (value ?? 0).toString(16).padStart(2 * bytes, '0');

/** In hex. Takes the tracer's form of a packet, and a tag may have a `type`. */
export function frameOf(packet) {
  const field = (name, bytes) => hex(packet[name], bytes);
  const tags = packet.vlans.map(
    ({ id, pcp, type = 0x8100 }) => hex(type, 2) + hex(pcp * 8192 + id, 2),
  );
  const ethernet = field('eth_dst', 6) + field('eth_src', 6) + tags.join('') + field('eth_type', 2);
  const transport = {
    1: field('icmp_type', 1),
    6: `${field('tcp_src', 2)}${field('tcp_dst', 2)}${hex(0, 8)}50`,
    17: `${field('udp_src', 2)}${field('udp_dst', 2)}0014`,
  }[packet.ip_proto];
  const ip = `45${hex((packet.ip_dscp ?? 0) * 4, 1)}00280000000040${field('ip_proto', 1)}0000`;
  const body = {
    0x800: ip + field('ip_src', 4) + field('ip_dst', 4) + (transport ?? ''),
    0x806: `000108000604${field('arp_op', 2)}${field('arp_sha', 6)}${field('arp_spa', 4)}${field('arp_tha', 6)}${field('arp_tpa', 4)}`,
  }[packet.eth_type];
  return ethernet + (body ?? '').padEnd(80, '0');
}

const FIELDS = {
  eth: { src: 'eth_src', dst: 'eth_dst' },
  ipv4: { src: 'ip_src', dst: 'ip_dst' },
  arp: { op: 'arp_op', sip: 'arp_spa', tip: 'arp_tpa', sha: 'arp_sha', tha: 'arp_tha' },
};

function set(packet, header, assignments) {
  const changed = { ...packet };
  for (const [key, ...parts] of assignments.split(',').map((one) => one.split(/[=/]/))) {
    const field = FIELDS[header][key];
    if (!field) throw new Error(`unknown action: set(${header}(${assignments}))`);
    const [value, mask = -1n] = parts.map((part) =>
      BigInt(/[.:]/.test(part) ? numberOf(part) : part),
    );
    changed[field] = Number((BigInt(packet[field]) & ~mask) | (value & mask));
  }
  return changed;
}

/** `actions` is a line such as `set(eth(dst=02:00:00:00:00:01)),push_vlan(vid=1,pcp=0),3`. */
export function applyActions(packet, actions) {
  const edits = /pop_vlan|push_vlan\(vid=(\d+),pcp=(\d)|set\((?!skb_priority)(\w+)\(([^)]*)/g;
  for (const [, id, pcp, header, assignments] of actions.matchAll(edits)) {
    if (header) packet = set(packet, header, assignments);
    else if (id)
      packet = { ...packet, vlans: [{ id: Number(id), pcp: Number(pcp) }, ...packet.vlans] };
    else packet = { ...packet, vlans: packet.vlans.slice(1) };
  }
  return packet;
}
