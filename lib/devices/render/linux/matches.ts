import { formatIp } from '@/lib/common/addresses';
import { admitsZero, type FieldMatch, type PacketTest } from '../../config';

type Headers = PacketTest['match'];
type Field = keyof Headers;

/** In the language of iptables' `u32` match: moves on to the header that follows IP's. */
export const U32_TRANSPORT = '0>>22&0x3C@';

interface Spelling {
  nft: string;
  /** The option that tests an exact value. */
  iptables?: string;
  /** Leaves the field in the lowest bits. */
  u32: string;
  bits: number;
}

/** In an order that puts the protocol before its fields. */
const SPELLINGS: Record<Field, Spelling> = {
  ip_src: { nft: 'ip saddr', iptables: '-s', u32: '12', bits: 32 },
  ip_dst: { nft: 'ip daddr', iptables: '-d', u32: '16', bits: 32 },
  ip_proto: { nft: 'ip protocol', iptables: '-p', u32: '6', bits: 8 },
  ip_dscp: { nft: 'ip dscp', iptables: '-m dscp --dscp', u32: '0>>18', bits: 6 },
  tcp_src: { nft: 'tcp sport', iptables: '-m tcp --sport', u32: `${U32_TRANSPORT}0>>16`, bits: 16 },
  tcp_dst: { nft: 'tcp dport', iptables: '-m tcp --dport', u32: `${U32_TRANSPORT}0`, bits: 16 },
  udp_src: { nft: 'udp sport', iptables: '-m udp --sport', u32: `${U32_TRANSPORT}0>>16`, bits: 16 },
  udp_dst: { nft: 'udp dport', iptables: '-m udp --dport', u32: `${U32_TRANSPORT}0`, bits: 16 },
  // To iptables' own ICMP match, type 255 is every type.
  icmp_type: { nft: 'icmp type', u32: `${U32_TRANSPORT}0>>24`, bits: 8 },
};
const FIELDS = Object.keys(SPELLINGS) as Field[];

export const hex = (value: number): string => `0x${value.toString(16)}`;

const isAddress = (field: Field): boolean => SPELLINGS[field].bits === 32;

const followsIp = (field: Field): boolean => SPELLINGS[field].u32.startsWith(U32_TRANSPORT);

/**
 * The starts of the rules that together make a test; each is empty or ends in a space. A later
 * fragment has no ports, and matches as port 0, as it does on a switch. That takes a second rule.
 */
function renderTests(
  headers: Headers,
  [firstFragment, laterFragment]: [string, string],
  render: (field: Field, match: FieldMatch) => string,
): string[] {
  let [network, transport, takesLater] = ['', '', true];
  for (const field of FIELDS) {
    const match = headers[field];
    if (match === undefined) continue;
    if (followsIp(field)) {
      transport += `${render(field, match)} `;
      takesLater &&= admitsZero(match);
    } else {
      network += `${render(field, match)} `;
    }
  }
  if (!transport) return [network];
  // Left to itself, nftables would read a later fragment's first bytes as ports.
  const first = `${network}${firstFragment} ${transport}`;
  return takesLater ? [first, `${network}${laterFragment} `] : [first];
}

export function nftTests(headers: Headers): string[] {
  return renderTests(
    headers,
    ['ip frag-off & 0x1fff == 0', 'ip frag-off & 0x1fff != 0'],
    (field, match) => {
      const { nft } = SPELLINGS[field];
      const format = isAddress(field) ? formatIp : String;
      if (typeof match === 'number') return `${nft} ${format(match)}`;
      // nft does not line a mask up with a field that ends inside a byte.
      if (field === 'ip_dscp') return `@nh,8,8 & ${match.mask << 2} == ${match.value << 2}`;
      return `${nft} & ${format(match.mask)} == ${format(match.value)}`;
    },
  );
}

export function iptablesTests(headers: Headers): string[] {
  return renderTests(headers, ['! -f', '-f'], (field, match) => {
    const { iptables, u32, bits } = SPELLINGS[field];
    const exact = typeof match === 'number';
    const { value, mask } = exact ? { value: match, mask: 2 ** bits - 1 } : match;
    if (isAddress(field))
      return `${iptables} ${formatIp(value)}${exact ? '' : `/${formatIp(mask)}`}`;
    // And protocol 0 is every protocol.
    if (exact && iptables && !(field === 'ip_proto' && value === 0)) return `${iptables} ${value}`;
    return `-m u32 --u32 "${u32}&${hex(mask)}=${hex(value)}"`;
  });
}
