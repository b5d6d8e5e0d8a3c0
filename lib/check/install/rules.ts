import {
  IN_PORT,
  LOCAL_PORT,
  VLAN_PRESENT,
  type Action,
  type FieldMatch,
  type FlowRule,
  type HeaderField,
  type Match,
} from '@/lib/devices/config';
import { ETH_TYPE, IP_PROTO } from '@/lib/packets/fields';
import type { Device } from '../network/wiring';
import { FIELD_WIDTHS } from '../symbolic/frames';
import { and } from '../symbolic/words';

const MAX_TABLE = 253;
const MAX_PRIORITY = 0xffff;

/** Open vSwitch matches and sets these only as a whole. */
const UNMASKABLE = ['eth_type', 'vlan_pcp', 'ip_proto', 'ip_dscp', 'icmp_type', 'arp_op'];
const READ_ONLY = ['eth_type', 'ip_proto'];

interface FieldFacts {
  most: number;
  isMaskable: boolean;
  /** What a match must require for a packet to have the field. */
  type?: number;
  proto?: number;
}

const FIELDS = new Map(
  Object.entries(FIELD_WIDTHS).map(([field, width]): [string, FieldFacts] => {
    const [protocol] = field.split('_');
    const proto = IP_PROTO[protocol as keyof typeof IP_PROTO];
    const isIp = protocol === 'ip' || proto !== undefined;
    const type = isIp ? ETH_TYPE.ipv4 : protocol === 'arp' ? ETH_TYPE.arp : undefined;
    return [field, { most: 2 ** width - 1, isMaskable: !UNMASKABLE.includes(field), type, proto }];
  }),
);

export const isWhole = (value: number, most = Number.MAX_SAFE_INTEGER, least = 0): boolean =>
  Number.isInteger(value) && value >= least && value <= most;

function requiresTag({ vlan_vid: vid = 0 }: Match): boolean {
  return ((typeof vid === 'number' ? vid : vid.value) & VLAN_PRESENT) !== 0;
}

function fieldFault(field: string, value: FieldMatch, match: Match): string | undefined {
  const facts = FIELDS.get(field);
  if (!facts) return `${field} is not a field`;
  const { most, isMaskable, type, proto } = facts;
  if (type !== undefined && match.eth_type !== type) return `${field} needs a match of eth_type`;
  if (proto !== undefined && match.ip_proto !== proto) return `${field} needs a match of ip_proto`;
  if (typeof value === 'number')
    return isWhole(value, most) ? undefined : `${field} is out of range`;
  if (!isMaskable) return `${field} takes no mask`;
  if (!isWhole(value.value, most) || !isWhole(value.mask, most)) return `${field} is out of range`;
  return and(value.value, value.mask) === value.value
    ? undefined
    : `${field} has a bit outside its mask`;
}

/** Why a match is not valid, if it is not. */
export function matchFault(match: Match): string | undefined {
  for (const field in match) {
    const value = match[field as keyof Match];
    if (value === undefined || field === 'in_port' || field === 'metadata') continue;
    const fault = fieldFault(field, value, match);
    if (fault) return fault;
  }
  return match.vlan_pcp === undefined || requiresTag(match)
    ? undefined
    : 'vlan_pcp needs a match of a tag';
}

function hasPort({ node, ports, functions }: Device, port: number): boolean {
  return ports.has(port) || functions.has(port) || (port === LOCAL_PORT && node.kind === 'host');
}

/** `tags` is how many tags the match and the actions so far make sure of. */
function actionFault(action: Action, match: Match, tags: number): string | undefined {
  const use = (field: HeaderField, value: FieldMatch, writes: boolean): string | undefined => {
    if (writes && READ_ONLY.includes(field)) return `${field} cannot be set`;
    if (tags === 0 && field.startsWith('vlan')) return `${field} needs a tag`;
    return fieldFault(field, value, match);
  };
  if (action.type === 'popVlan') return tags > 0 ? undefined : 'popping needs a match of a tag';
  if (action.type === 'setField') {
    const { field, value, mask } = action;
    const clearsTag =
      field === 'vlan_vid' && ((mask ?? VLAN_PRESENT) & ~value & VLAN_PRESENT) !== 0;
    if (clearsTag) return 'vlan_vid is set without the bit that says there is a tag';
    return use(field, mask === undefined ? value : { value, mask }, true);
  }
  if (action.type !== 'copyField') return undefined;
  const { from, to, offset, bits } = action;
  const room = to === 'vlan_vid' ? Math.log2(VLAN_PRESENT) : FIELD_WIDTHS[to];
  if (!isWhole(bits, room, 1) || !isWhole(offset, FIELD_WIDTHS[from] - bits))
    return `the bits to copy from ${from} to ${to} are out of range`;
  return use(from, 0, false) ?? use(to, 0, true);
}

/** Why a switch would refuse the rule, if it would. */
export function ruleFault(rule: FlowRule, device: Device): string | undefined {
  const { table, priority, match, meter, gotoTable } = rule;
  if (!isWhole(table, MAX_TABLE) || !isWhole(priority, MAX_PRIORITY))
    return 'its table or its priority is out of range';
  if (gotoTable !== undefined && !isWhole(gotoTable, MAX_TABLE, table + 1))
    return `it cannot go on to table ${gotoTable}`;
  if (!isWhole(match.metadata ?? 0) || !isWhole(rule.writeMetadata ?? 0))
    return 'its metadata is out of range';
  if (meter !== undefined && !device.meters.has(meter)) return `there is no meter ${meter}`;
  let fault = matchFault(match);
  let tags = Number(requiresTag(match));
  for (const action of rule.actions) {
    fault ??= actionFault(action, match, tags);
    if (action.type === 'pushVlan') tags++;
    else if (action.type === 'popVlan') tags--;
    else if (action.type === 'output' && action.port !== IN_PORT && !hasPort(device, action.port))
      fault ??= `there is no port ${action.port}`;
  }
  return fault;
}
