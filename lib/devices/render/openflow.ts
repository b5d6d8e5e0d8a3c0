import { formatIp, formatMac } from '@/lib/common/addresses';
import {
  IN_PORT,
  LOCAL_PORT,
  type Action,
  type FieldMatch,
  type FlowRule,
  type HeaderField,
  type Match,
  type Meter,
  type RuleCounter,
} from '../config';

/** The top 16 bits of every cookie, so that our rules can be told from others'. */
const COOKIE_OWNER = '4d4c';
const COUNTER_CODES = { sent: 1, delivered: 2 } as const;

/** Writes `bits` bits of a field, from its bit `offset`. Only Open vSwitch has this. */
export interface LoadAction {
  type: 'load';
  field: HeaderField | 'pkt_mark';
  offset: number;
  bits: number;
  value: number;
}

export type OvsAction = Action | LoadAction;
export type OvsRule = Omit<FlowRule, 'actions'> & { readonly actions: readonly OvsAction[] };

const hex = (value: number): string => `0x${value.toString(16)}`;

/** In an order that puts each field after its prerequisites. */
const FORMATS: Record<HeaderField, (value: number) => string> = {
  eth_src: formatMac,
  eth_dst: formatMac,
  vlan_vid: hex,
  vlan_pcp: String,
  eth_type: hex,
  ip_src: formatIp,
  ip_dst: formatIp,
  ip_dscp: String,
  ip_proto: String,
  tcp_src: String,
  tcp_dst: String,
  udp_src: String,
  udp_dst: String,
  icmp_type: String,
  arp_op: String,
  arp_spa: formatIp,
  arp_tpa: formatIp,
  arp_sha: formatMac,
  arp_tha: formatMac,
};
const FIELD_ORDER = Object.keys(FORMATS) as HeaderField[];

function renderPort(port: number): string {
  return port === LOCAL_PORT ? 'LOCAL' : port === IN_PORT ? 'IN_PORT' : String(port);
}

function renderValue(field: HeaderField, match: FieldMatch): string {
  const format = FORMATS[field];
  if (typeof match === 'number') return format(match);
  return `${format(match.value)}/${(format === String ? hex : format)(match.mask)}`;
}

function renderMatch(match: Match): string {
  let text = '';
  if (match.in_port !== undefined) text += `,in_port=${renderPort(match.in_port)}`;
  if (match.metadata !== undefined) text += `,metadata=${match.metadata}`;
  const fields = Object.keys(match).filter((key) => key in FORMATS) as HeaderField[];
  if (fields.length > 1) fields.sort((a, b) => FIELD_ORDER.indexOf(a) - FIELD_ORDER.indexOf(b));
  for (const field of fields)
    if (match[field] !== undefined) text += `,${field}=${renderValue(field, match[field])}`;
  return text;
}

function renderAction(action: OvsAction): string {
  switch (action.type) {
    case 'pushVlan':
      return 'push_vlan:0x8100';
    case 'popVlan':
      return 'pop_vlan';
    case 'setField': {
      const { field, value, mask } = action;
      return `set_field:${renderValue(field, mask === undefined ? value : { value, mask })}->${field}`;
    }
    case 'copyField': {
      const { from, to, offset, bits } = action;
      return `move:${from}[${offset}..${offset + bits - 1}]->${to}[0..${bits - 1}]`;
    }
    case 'load': {
      const { field, offset, bits, value } = action;
      return `load:${value}->${field}[${offset}..${offset + bits - 1}]`;
    }
    case 'setQueue':
      return `set_queue:${action.queue}`;
    case 'output':
      return `output:${renderPort(action.port)}`;
  }
}

const PLAIN_COOKIE = `0x${COOKIE_OWNER.padEnd(16, '0')}`;

export function renderCookie(counts: RuleCounter | undefined): string {
  if (!counts) return PLAIN_COOKIE;
  return `0x${COOKIE_OWNER}000${COUNTER_CODES[counts.as]}${counts.statement.toString(16).padStart(8, '0')}`;
}

/** A cookie and a mask that select our rules. */
export const OUR_COOKIES = `${PLAIN_COOKIE}/0xffff000000000000`;

export const isOurCookie = (cookie: bigint): boolean =>
  (cookie >> 48n).toString(16) === COOKIE_OWNER;

/** What a rule that was read back from a switch counts, if it is ours and counts anything. */
export function counterOfCookie(cookie: bigint): RuleCounter | undefined {
  if (!isOurCookie(cookie)) return undefined;
  const code = Number((cookie >> 32n) & 0xffffn);
  const statement = Number(cookie & 0xffffffffn);
  if (code === COUNTER_CODES.sent) return { statement, as: 'sent' };
  return code === COUNTER_CODES.delivered ? { statement, as: 'delivered' } : undefined;
}

/** What a switch knows a rule by: of two with the same, the later replaces the earlier. */
export function renderRuleKey({ table, priority, match }: OvsRule): string {
  return `table=${table},priority=${priority}${renderMatch(match)}`;
}

/** One line for `ovs-ofctl -O OpenFlow13 add-flows`. */
export function renderRule(rule: OvsRule): string {
  let steps = rule.meter === undefined ? '' : `,meter:${rule.meter}`;
  for (const action of rule.actions) steps += `,${renderAction(action)}`;
  if (rule.writeMetadata !== undefined) steps += `,write_metadata:${rule.writeMetadata}`;
  if (rule.gotoTable !== undefined) steps += `,goto_table:${rule.gotoTable}`;
  return `cookie=${renderCookie(rule.counts)},${renderRuleKey(rule)},actions=${steps.slice(1) || 'drop'}`;
}

/** Meters count whole kilobits in 32 bits. */
export const kilobitsOf = (bits: number): number =>
  Math.min(2 ** 32 - 1, Math.max(1, Math.floor(bits / 1000)));

/** One argument for `ovs-ofctl -O OpenFlow13 add-meter`. */
export function renderMeter(meter: Meter): string {
  const band = `type=drop,rate=${kilobitsOf(meter.rateBps)},burst_size=${kilobitsOf(meter.burstBits)}`;
  return `meter=${meter.id},kbps,burst,stats,bands=${band}`;
}
