import { formatIp, parseIp } from '@/lib/common/addresses';
import type { ClassBlock, Plan } from '@/lib/compiler/plan';
import { unreadPackets } from '@/lib/devices/unread';
import { ETH_TYPE, FIELDS, IP_PROTO, type Packet as Example } from '@/lib/packets/fields';
import { PacketSpace, type PacketSet } from '@/lib/packets/packet-space';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { SOURCE_PORT } from '../simulator/packet';
import { predicateOf, type Protocol } from './packet-form';
import {
  addressesOf,
  ECHO_REQUEST,
  narrow,
  only,
  PLAIN_ETH_TYPE,
  PLAIN_PROTOCOL,
  type Preference,
} from './pick-packet';
import { owns, type Probe } from './reason';
import type { TraceQuery } from './report';
import { printTest } from './words';

const FAMILIAR_PORTS = { tcp: [443, 80, 22], udp: [53, 123] };
const PORTS = (['tcp', 'udp'] as const).flatMap((protocol): Preference[] => [
  [`${protocol}.src`, { low: SOURCE_PORT, high: 65535 }],
  [`${protocol}.src`, { low: 1, high: 65535 }],
  ...FAMILIAR_PORTS[protocol].map((port): Preference => [`${protocol}.dst`, only(port)]),
  [`${protocol}.dst`, { low: 1024, high: 65535 }],
  [`${protocol}.dst`, { low: 1, high: 65535 }],
]);

/** A plan's sets hold an address as its distance from the start of its host's subnet. */
const offsetOf = (host: TopologyNode, ip = parseIp(host.ip!)!): number =>
  ip - addressesOf(host).low;

function preferences(src: TopologyNode, dst: TopologyNode): Preference[] {
  return [
    ['vlan.tagged', only(0)],
    ['vlan.id', { low: 1, high: 4094 }],
    ['eth.type', only(ETH_TYPE.ipv4)],
    ['eth.type', only(ETH_TYPE.ipv6)],
    ['eth.type', only(PLAIN_ETH_TYPE)],
    ...[IP_PROTO.tcp, IP_PROTO.udp, IP_PROTO.icmp, PLAIN_PROTOCOL].map((protocol): Preference => [
      'ip.proto',
      only(protocol),
    ]),
    ['ip.src', only(offsetOf(src))],
    ['ip.dst', only(offsetOf(dst))],
    ...PORTS,
    ['icmp.type', only(ECHO_REQUEST)],
  ];
}

/** The predicate from which `pickPacket` makes the example again. It leaves out what that assumes. */
function predicateFor(example: Example, src: TopologyNode, dst: TopologyNode): string {
  const { 'eth.type': type = 0, 'ip.proto': number = 0 } = example;
  const isIp = type === ETH_TYPE.ipv4;
  const named = Object.entries(IP_PROTO).find(([, known]) => isIp && known === number);
  const protocol = (named?.[0] ?? 'other') as Protocol;
  const tests: string[] = [];
  if (!isIp) tests.push(printTest('eth.type', type));
  else if (!named) tests.push(printTest('ip.proto', number));
  for (const field of example['vlan.tagged'] ? (['vlan.id', 'vlan.pcp'] as const) : [])
    tests.push(printTest(field, example[field] ?? 0));
  for (const [field, host] of [
    ['ip.src', src],
    ['ip.dst', dst],
  ] as const) {
    const offset = example[field] ?? 0;
    if (isIp && offset !== offsetOf(host))
      tests.push(printTest(field, formatIp(addressesOf(host).low + offset)));
  }
  if (example['ip.dscp']) tests.push(printTest('ip.dscp', example['ip.dscp']));
  if (protocol === 'icmp') tests.push(printTest('icmp.type', example['icmp.type'] ?? 0));
  for (const text of example.payload ?? []) tests.push(printTest('payload', text));
  const [srcPort, dstPort] = (['src', 'dst'] as const).map((side) =>
    String(example[`tcp.${side}`] ?? example[`udp.${side}`] ?? 0),
  );
  return predicateOf({ protocol, srcPort, dstPort, more: tests.join(' and ') });
}

const covers = (block: ClassBlock, src: number, dst: number): boolean =>
  block.src === src && block.firstDst <= dst && dst <= block.lastDst;

/** Which packets each statement of a plan has. It says what to trace, and never where that goes. */
export class TrafficClasses {
  private readonly hosts: TopologyNode[];
  private readonly space: PacketSpace;
  private readonly sets: PacketSet[];
  private readonly unread: PacketSet;
  private readonly blocks: Map<string, ClassBlock[]>;

  constructor({ packets, statements }: Plan, { nodes }: Topology) {
    this.hosts = nodes.filter(({ kind }) => kind === 'host');
    ({ space: this.space, sets: this.sets } = PacketSpace.restore(packets));
    this.unread = unreadPackets(this.space);
    this.blocks = new Map(statements.map(({ name, blocks }) => [name, blocks]));
  }

  /** An everyday packet of a statement: between these hosts if it has one, or else of its first pair. */
  exampleOf(statement: string, from?: string, to?: string): TraceQuery | undefined {
    const { hosts, space, sets, unread } = this;
    const blocks = (this.blocks.get(statement) ?? []).filter(
      ({ packets }) => !space.includes(unread, sets[packets]),
    );
    const [first, last] = [from, to].map((name) => hosts.findIndex((host) => host.name === name));
    const asked = blocks.find((block) => covers(block, first, last));
    const block = asked ?? blocks.at(0);
    if (!block) return undefined;
    const [src, dst] = [hosts[block.src], hosts[asked ? last : block.firstDst]];
    const packets = space.subtract(sets[block.packets], unread);
    const example = space.example(narrow(space, packets, preferences(src, dst)));
    return { from: src.name, to: dst.name, packet: predicateFor(example, src, dst) };
  }

  statementOf({ src, dst, packet }: Probe): string | undefined {
    const { ip_src, ip_dst, eth_type, vlans: [tag] = [], payload = '' } = packet;
    const isForeign = (host: TopologyNode, ip?: number): boolean =>
      ip !== undefined && !owns(host, ip);
    if (eth_type === ETH_TYPE.arp || isForeign(src, ip_src) || isForeign(dst, ip_dst))
      return undefined;
    const headers: Record<string, unknown> = packet;
    const example: Example = {
      ...Object.fromEntries(FIELDS.map((field) => [field, headers[field.replace('.', '_')]])),
      ...(tag && { 'vlan.tagged': 1, 'vlan.id': tag.id, 'vlan.pcp': tag.pcp }),
      'ip.src': offsetOf(src, ip_src),
      'ip.dst': offsetOf(dst, ip_dst),
      payload: tag ? [] : this.space.payloads.filter((text) => payload.includes(text)),
    };
    const [from, to] = [src, dst].map((host) => this.hosts.indexOf(host));
    const holds = (block: ClassBlock): boolean =>
      covers(block, from, to) && this.space.has(this.sets[block.packets], example);
    return [...this.blocks].find(([, blocks]) => blocks.some(holds))?.[0];
  }
}
