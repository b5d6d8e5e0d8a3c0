export const ETH_TYPE = { ipv4: 0x0800, arp: 0x0806, ipv6: 0x86dd } as const;
export const IP_PROTO = { icmp: 1, tcp: 6, udp: 17 } as const;

/**
 * The width of each field, in the order that diagrams test them. A field comes after its
 * prerequisite, so reading a diagram from the top gives matches that a switch accepts.
 *
 * The two `host` fields are no headers: they number the sending and the receiving host.
 */
export const FIELD_BITS = {
  'src.host': 15,
  'dst.host': 15,
  'vlan.tagged': 1,
  'vlan.id': 12,
  'vlan.pcp': 3,
  'eth.type': 16,
  'ip.proto': 8,
  'eth.src': 48,
  'ip.src': 32,
  'eth.dst': 48,
  'ip.dst': 32,
  'ip.dscp': 6,
  'tcp.dst': 16,
  'tcp.src': 16,
  'udp.dst': 16,
  'udp.src': 16,
  'icmp.type': 8,
} as const;

export type Field = keyof typeof FIELD_BITS;

/** The fields that a policy can test. */
export type PolicyField = Exclude<Field, 'src.host' | 'dst.host' | 'vlan.tagged'>;

export const FIELDS = Object.keys(FIELD_BITS) as Field[];

/** A packet has the field only when this other field has this value. */
export const PREREQUISITES: Partial<Record<Field, readonly [Field, number]>> = {
  'vlan.id': ['vlan.tagged', 1],
  'vlan.pcp': ['vlan.tagged', 1],
  'ip.proto': ['eth.type', ETH_TYPE.ipv4],
  'ip.src': ['eth.type', ETH_TYPE.ipv4],
  'ip.dst': ['eth.type', ETH_TYPE.ipv4],
  'ip.dscp': ['eth.type', ETH_TYPE.ipv4],
  'tcp.src': ['ip.proto', IP_PROTO.tcp],
  'tcp.dst': ['ip.proto', IP_PROTO.tcp],
  'udp.src': ['ip.proto', IP_PROTO.udp],
  'udp.dst': ['ip.proto', IP_PROTO.udp],
  'icmp.type': ['ip.proto', IP_PROTO.icmp],
};

/** A field that is left out is 0. `payload` lists texts that the payload contains. */
export type Packet = Partial<Record<Field, number>> & { payload?: string[] };
