import { parseIp, parseMac, parsePrefix, type Interval } from '@/lib/common/addresses';
import { EMPTY } from '@/lib/packets/diagram';
import { ETH_TYPE, type Field, type Packet as Example } from '@/lib/packets/fields';
import { PacketSpace, type PacketSet } from '@/lib/packets/packet-space';
import { printName } from '@/lib/policy/names';
import { parseLonePredicate } from '@/lib/policy/parse/lone-predicate';
import type { Reporter } from '@/lib/policy/reporter';
import { packetsOf } from '@/lib/policy/resolve/packets';
import { forEachAtom } from '@/lib/policy/syntax';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { fieldOf, SOURCE_PORT, type Packet } from '../simulator/packet';

/** Numbers that are set aside for experiments, so that a policy is unlikely to name them. */
export const PLAIN_PROTOCOL = 253;
export const PLAIN_ETH_TYPE = 0x88b5;

export const ECHO_REQUEST = 8;
const ARP_REQUEST = 1;
const BROADCAST = 2 ** 48 - 1;

const HEADERS = [
  'eth_src',
  'eth_dst',
  'eth_type',
  'ip_src',
  'ip_dst',
  'ip_proto',
  'ip_dscp',
  'tcp_src',
  'tcp_dst',
  'udp_src',
  'udp_dst',
  'icmp_type',
] as const;

export const only = (value: number): Interval => ({ low: value, high: value });
const macOf = ({ mac }: TopologyNode): Interval => only(parseMac(mac!)!);

export function addressesOf({ ip, subnet }: TopologyNode): Interval {
  return parsePrefix(subnet ?? ip!)!;
}

function within(space: PacketSpace, field: Field, values: Interval): PacketSet {
  return space.intersect(space.having(field), space.range(field, values));
}

export type Preference = [Field, Interval];

/** The most wanted first. Each holds where the set and those before it leave the choice. */
export function narrow(space: PacketSpace, set: PacketSet, wishes: Preference[]): PacketSet {
  return wishes.reduce((rest, [field, values]) => {
    const narrower = space.intersect(rest, within(space, field, values));
    return narrower === EMPTY ? rest : narrower;
  }, set);
}

function preferences(src: TopologyNode, dst: TopologyNode): Preference[] {
  const ports = (['tcp.src', 'tcp.dst', 'udp.src', 'udp.dst'] as const).flatMap(
    (field): Preference[] => [
      [field, { low: SOURCE_PORT, high: 65535 }],
      [field, { low: 1, high: 65535 }],
    ],
  );
  return [
    ['eth.src', macOf(src)],
    ['eth.dst', macOf(dst)],
    ['eth.type', only(ETH_TYPE.ipv4)],
    ['ip.src', only(parseIp(src.ip!)!)],
    ['ip.src', addressesOf(src)],
    ['ip.dst', only(parseIp(dst.ip!)!)],
    ['ip.dst', addressesOf(dst)],
    ['vlan.tagged', only(0)],
    ['vlan.id', { low: 1, high: 4094 }],
    ['eth.type', only(PLAIN_ETH_TYPE)],
    ['ip.proto', only(PLAIN_PROTOCOL)],
    ...ports,
    ['icmp.type', only(ECHO_REQUEST)],
  ];
}

/** Joined by a character that none of the predicate's texts has, so that no other text appears. */
function payloadOf(texts: string[], all: readonly string[]): string {
  let code = '\n'.charCodeAt(0);
  while (all.some((text) => text.includes(String.fromCharCode(code)))) code++;
  return texts.join(String.fromCharCode(code));
}

function concrete(example: Example, space: PacketSpace): Packet {
  const all: Packet = Object.fromEntries(
    HEADERS.map((field) => [field, example[field.replace('_', '.') as Field] ?? 0]),
  );
  const present = HEADERS.filter((field) => fieldOf(all, field) !== undefined);
  const tag = { id: example['vlan.id'] ?? 0, pcp: example['vlan.pcp'] ?? 0 };
  return {
    ...Object.fromEntries(present.map((field) => [field, all[field]])),
    vlans: example['vlan.tagged'] ? [tag] : [],
    payload: example.payload && payloadOf(example.payload, space.payloads),
  };
}

function asArpRequest(frame: Packet, src: TopologyNode, dst: TopologyNode): Packet {
  const [arp_spa, arp_tpa] = [src, dst].map(({ ip }) => parseIp(ip!));
  const request = { arp_op: ARP_REQUEST, arp_sha: frame.eth_src, arp_spa, arp_tpa };
  return { ...frame, ...request, eth_dst: BROADCAST };
}

/**
 * One everyday packet that matches the reporter's text, a predicate. It has the hosts' own addresses
 * unless the predicate rules them out, and never a third host's as its destination.
 */
export function pickPacket(
  reporter: Reporter,
  { nodes }: Topology,
  src: TopologyNode,
  dst: TopologyNode,
): Packet | undefined {
  const predicate = parseLonePredicate(reporter);
  if (!predicate) return undefined;
  const texts = new Set<string>();
  let testsDestination = false;
  forEachAtom(predicate, (atom) => {
    if (atom.kind === 'payload') texts.add(atom.text);
    testsDestination ||= atom.kind === 'test' && /^(eth|ip)\.dst$/.test(atom.field);
  });
  const space = new PacketSpace([...texts]);
  const whole = { from: 0, to: reporter.text.length };
  const refuse = (message: string): undefined => void reporter.error(whole, message);

  return reporter.withinLimits(whole, () => {
    let set = packetsOf(predicate, space, { test: () => undefined });
    if (set === EMPTY) {
      return refuse(
        'no packet matches this predicate\nremove one of the tests that rule each other out; tcp.dst = 80 also says that the packet is TCP',
      );
    }
    // With no such test, the preferences alone choose the receiver's addresses.
    const toOthers = (testsDestination ? nodes : [])
      .filter((node) => node.kind === 'host' && node !== dst)
      .flatMap((host) => [
        within(space, 'eth.dst', macOf(host)),
        within(space, 'ip.dst', addressesOf(host)),
      ]);
    set = space.subtract(set, space.unionAll(toOthers));
    if (set === EMPTY) {
      return refuse(
        `every packet that matches is addressed to another host than ${printName(dst.name)}\n` +
          `${printName(dst.name)} has ${dst.subnet ?? dst.ip} and ${dst.mac}; leave the destination out, or trace to the host that has it`,
      );
    }
    const packet = concrete(space.example(narrow(space, set, preferences(src, dst))), space);
    return packet.eth_type === ETH_TYPE.arp ? asArpRequest(packet, src, dst) : packet;
  });
}
