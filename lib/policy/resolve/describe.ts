import { formatIp, formatMac, parsePrefix } from '@/lib/common/addresses';
import { EMPTY } from '@/lib/packets/diagram';
import { PREREQUISITES, type Packet, type PolicyField } from '@/lib/packets/fields';
import type { PacketSet } from '@/lib/packets/packet-space';
import { printString } from '../names';
import { NAMED_VALUES, POLICY_FIELDS } from '../vocabulary';
import type { ResolvedPolicy } from '.';
import { SIDES } from './addressing';

function formatValue(field: PolicyField, value: number): string {
  const named = [...(NAMED_VALUES[field] ?? [])].find(([, known]) => known === value);
  if (named) return named[0];
  if (field === 'eth.type') return `0x${value.toString(16).padStart(4, '0')}`;
  if (field === 'eth.src' || field === 'eth.dst') return formatMac(value);
  return field === 'ip.src' || field === 'ip.dst' ? formatIp(value) : String(value);
}

/** An everyday packet where the set has one: IPv4, and with no port 0. */
function typicalPacket({ space }: ResolvedPolicy, set: PacketSet): Packet {
  const prefer = (liked: PacketSet): void => {
    const narrower = space.intersect(set, liked);
    if (narrower !== EMPTY) set = narrower;
  };
  if (space.example(set)['eth.type'] !== undefined) prefer(space.having('ip.proto'));
  if (space.example(set)['ip.proto'] === 0) prefer(space.having('tcp.dst'));
  for (const field of ['tcp.dst', 'tcp.src', 'udp.dst', 'udp.src'] as const) {
    if (space.example(set)[field] !== 0) continue;
    prefer(space.intersect(space.having(field), space.range(field, { low: 1024, high: 65535 })));
  }
  return space.example(set);
}

/** One packet of a set that is not empty, in words: `a packet from h1 to h2 with tcp.dst = 80`. */
export function describeExample(policy: ResolvedPolicy, set: PacketSet): string {
  const { scope, addressing } = policy;
  const packet = typicalPacket(policy, set);
  let text = 'a packet';
  for (const side of SIDES) {
    const host = addressing.hostOf(side, packet);
    if (host === undefined) continue;
    text += ` ${side === 'src' ? 'from' : 'to'} ${scope.nameOf(host)}`;
    const subnet = parsePrefix(scope.topology?.nodes[host].subnet ?? '');
    if (subnet && packet[`ip.${side}`] !== undefined) packet[`ip.${side}`]! += subnet.low;
  }
  const fields = POLICY_FIELDS.filter((field) => packet[field] !== undefined);
  const implied = new Set(fields.map((field) => PREREQUISITES[field]?.[0]));
  const tests = fields
    .filter((field) => !implied.has(field))
    .map((field) => `${field} = ${formatValue(field, packet[field]!)}`);
  for (const part of packet.payload ?? []) tests.push(`payload contains ${printString(part)}`);
  if (tests.length > 0) return `${text} with ${tests.join(' and ')}`;
  return text === 'a packet' ? 'any packet' : text;
}
