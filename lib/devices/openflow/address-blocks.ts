import type { HostNumber } from '@/lib/compiler/plan';
import type { Action, HeaderField, Prefix } from '../config';
import type { Endpoint } from '../endpoints';
import { areHalves, joinNeighbours } from '../prefixes';

/** Hosts whose MAC addresses count up with their IP addresses, so that one rule finds any one's. */
export interface AddressBlock {
  prefix: Prefix;
  /** Whether these are the addresses that a NAT gives them. */
  isAlias: boolean;
  /** Of the first host. */
  mac: number;
  /** As many low bits of the MAC address number the hosts. */
  bits: number;
  hosts: HostNumber[];
}

function join(lower: AddressBlock, upper: AddressBlock): AddressBlock | undefined {
  const count = lower.hosts.length;
  const fits =
    lower.isAlias === upper.isAlias &&
    lower.bits === upper.bits &&
    areHalves(lower.prefix, upper.prefix) &&
    lower.mac % (2 * count) === 0 &&
    upper.mac === lower.mac + count;
  if (!fits) return undefined;
  return {
    ...lower,
    prefix: { ...lower.prefix, length: lower.prefix.length - 1 },
    bits: lower.bits + 1,
    hosts: [...lower.hosts, ...upper.hosts],
  };
}

export function addressBlocks(endpoints: readonly Endpoint[]): AddressBlock[] {
  const singles = endpoints.flatMap(({ mac, addresses, aliases }, host) =>
    [addresses, ...aliases].map((prefix) => ({
      prefix,
      isAlias: prefix !== addresses,
      mac,
      bits: 0,
      hosts: [host],
    })),
  );
  return joinNeighbours(
    singles.sort((a, b) => a.prefix.address - b.prefix.address),
    join,
  );
}

/** Writes into `to` the MAC address of the block's host whose IP address is in `from`. */
export function lookUp(block: AddressBlock, from: HeaderField, to: HeaderField): Action[] {
  const { prefix, mac, bits } = block;
  const first: Action = { type: 'setField', field: to, value: mac };
  if (bits === 0) return [first];
  return [first, { type: 'copyField', from, to, offset: 32 - prefix.length - bits, bits }];
}
