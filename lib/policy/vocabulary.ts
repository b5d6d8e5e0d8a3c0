import { ETH_TYPE, IP_PROTO, type PolicyField } from '@/lib/packets/fields';
import { nearest } from './reporter';

export const POLICY_FIELDS: readonly PolicyField[] = [
  'eth.src',
  'eth.dst',
  'eth.type',
  'vlan.id',
  'vlan.pcp',
  'ip.src',
  'ip.dst',
  'ip.proto',
  'ip.dscp',
  'tcp.src',
  'tcp.dst',
  'udp.src',
  'udp.dst',
  'icmp.type',
];

const SPELLINGS = new Map<string, PolicyField>([
  ...POLICY_FIELDS.map((field): [string, PolicyField] => [field, field]),
  ...POLICY_FIELDS.map((field): [string, PolicyField] => [field.replace('.', ''), field]),
  ['ethtyp', 'eth.type'],
  ['vlan', 'vlan.id'],
  ['ip4src', 'ip.src'],
  ['ip4dst', 'ip.dst'],
  ['tcpsrcport', 'tcp.src'],
  ['tcpdstport', 'tcp.dst'],
  ['udpsrcport', 'udp.src'],
  ['udpdstport', 'udp.dst'],
]);

/** Reads `tcp.dst`, and the original compiler's `tcpDst` and `tcpDstPort`, in any case. */
export function fieldNamed(spelling: string): PolicyField | undefined {
  return SPELLINGS.get(spelling) ?? SPELLINGS.get(spelling.toLowerCase().replace(/[._]/g, ''));
}

/** The field whose name, in either dialect, `spelling` is closest to. */
export function fieldNear(spelling: string): PolicyField | undefined {
  return SPELLINGS.get(nearest(spelling, SPELLINGS.keys()) ?? '');
}

export const NAMED_VALUES: Partial<Record<PolicyField, ReadonlyMap<string, number>>> = {
  'eth.type': new Map([...Object.entries(ETH_TYPE), ['ip', ETH_TYPE.ipv4]]),
  'ip.proto': new Map(Object.entries(IP_PROTO)),
};

/** None is reserved everywhere: a node may be called `at` or `in`. */
export const KEYWORDS: ReadonlySet<string> = new Set([
  'and',
  'or',
  'not',
  'true',
  'false',
  'in',
  'contains',
  'drop',
  'foreach',
  'forall',
  'cross',
  'zip',
  'distinct',
  'at',
  'min',
  'max',
  'weight',
]);

export const PREDEFINED_SETS = {
  hosts: 'host',
  switches: 'switch',
  middleboxes: 'middlebox',
} as const;

/** Known to be functions even where there is no topology to say so. */
export const STANDARD_FUNCTIONS: readonly string[] = ['dpi', 'nat', 'log', 'firewall'];

export const RATE_UNITS: readonly string[] = [
  'Mbps',
  'Gbps',
  'kbps',
  'bps',
  'Tbps',
  'MB/s',
  'GB/s',
  'kB/s',
  'B/s',
  'Mbit/s',
  'Gbit/s',
  'kbit/s',
];
