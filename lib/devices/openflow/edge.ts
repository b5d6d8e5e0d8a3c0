import type { HostNumber } from '@/lib/compiler/plan';
import { ETH_TYPE } from '@/lib/packets/fields';
import { IN_PORT, type Action, type FlowRule, type HeaderField, type Match } from '../config';
import { maskOf, matchOf } from '../prefixes';
import { addressBlocks, lookUp, type AddressBlock } from './address-blocks';
import type { Demand } from './classifier';
import type { Fabric } from './fabric';
import { macPrefix } from './mac-prefixes';
import { markOf, metadataOf, NO_ACTIONS, TABLE } from './tables';

const ARP_REQUEST = { eth_type: ETH_TYPE.arp, arp_op: 1 };
const ARP_REPLY = 2;
const IP = { eth_type: ETH_TYPE.ipv4 };

/** 802.1Q and 802.1ad. A switch reports one as the type of a frame with more tags than it reads. */
const TAG_TYPES = [0x8100, 0x88a8];

function rule(
  table: number,
  priority: number,
  match: Match,
  gotoTable?: number,
  actions = NO_ACTIONS,
): FlowRule {
  return { table, priority, match, actions, gotoTable };
}

function copy(from: HeaderField, to: HeaderField, bits: number): Action {
  return { type: 'copyField', from, to, offset: 0, bits };
}

/** The answer comes in `arp_tha`, which then serves to swap the two IP addresses. */
const REPLY_RULE = rule(TABLE.arpReply, 1, { eth_type: ETH_TYPE.arp }, undefined, [
  copy('eth_src', 'eth_dst', 48),
  copy('arp_tha', 'eth_src', 48),
  copy('arp_tha', 'arp_sha', 48),
  copy('arp_tpa', 'arp_tha', 32),
  copy('arp_spa', 'arp_tpa', 32),
  copy('arp_tha', 'arp_spa', 32),
  copy('eth_dst', 'arp_tha', 48),
  { type: 'setField', field: 'arp_op', value: ARP_REPLY },
  { type: 'output', port: IN_PORT },
]);

/** An IP packet that gets to this table is forged. */
const BARRED_TYPES = [ETH_TYPE.ipv4, ETH_TYPE.arp, ...TAG_TYPES].map((type) =>
  rule(TABLE.other, 2, { eth_type: type }),
);

/** The rules that let packets to a block of hosts in. They are the same on every bridge. */
function rulesFor(block: AddressBlock): { ip: FlowRule[]; beyondIp: FlowRule[] } {
  const addresses = matchOf(block.prefix);
  // The last bridge could not read under a host's own tag to restore the address.
  const tags = block.isAlias ? { vlan_vid: 0 } : {};
  const resolve = lookUp(block, 'ip_dst', 'eth_dst');
  const answer = lookUp(block, 'arp_tpa', 'arp_tha');
  const known = { eth_dst: macPrefix(block.mac, block.bits) };
  return {
    ip: [
      rule(TABLE.resolve, 1, { ...tags, ...IP, ip_dst: addresses }, TABLE.classify, resolve),
      rule(TABLE.other, 3, { ...ARP_REQUEST, arp_tpa: addresses }, TABLE.arpReply, answer),
    ],
    beyondIp: block.isAlias ? [] : [rule(TABLE.other, 1, known, TABLE.classify)],
  };
}

/** The rules between hosts and the fabric: source checks, address resolution, and NAT's way back. */
export class Edges {
  private readonly blocks: ({ hosts: HostNumber[] } & ReturnType<typeof rulesFor>)[];

  constructor(private readonly fabric: Fabric) {
    this.blocks = addressBlocks(fabric.endpoints).map((block) => ({
      hosts: block.hosts,
      ...rulesFor(block),
    }));
  }

  addAdmitRules(node: number, senders: HostNumber[], { receivers, beyondIp, marks }: Demand): void {
    const { rules } = this.fabric.bridge(node);
    const next = marks.size > 0 ? TABLE.mark : TABLE.resolve;
    for (const src of senders) {
      const { port, mac, addresses } = this.fabric.endpoints[src];
      const own = { in_port: port, eth_src: mac };
      rules.push(
        rule(TABLE.admit, 2, { ...own, ...IP, ip_src: matchOf(addresses) }, next),
        rule(TABLE.admit, 1, own, TABLE.other),
      );
    }
    rules.push(REPLY_RULE, ...(beyondIp ? BARRED_TYPES : []));
    for (const block of this.blocks) {
      if (block.hosts.some((host) => receivers[host]))
        rules.push(...block.ip, ...(beyondIp ? block.beyondIp : []));
    }
    for (const statement of marks) {
      const marked = rule(
        TABLE.mark,
        1,
        { vlan_vid: 0, eth_dst: markOf(statement) },
        TABLE.resolve,
      );
      rules.push({ ...marked, writeMetadata: metadataOf(statement) });
    }
    if (marks.size > 0) rules.push(rule(TABLE.mark, 0, {}, TABLE.resolve));
  }

  addRestoreRules(node: number, hosts: HostNumber[]): void {
    for (const host of hosts) {
      const { port, mac, addresses, aliases } = this.fabric.endpoints[host];
      if (aliases.length === 0) continue;
      const output: Action = { type: 'output', port };
      const mask = addresses.length < 32 ? maskOf(addresses) : undefined;
      const restore: Action = { type: 'setField', field: 'ip_dst', value: addresses.address, mask };
      const { rules } = this.fabric.bridge(node);
      for (const alias of aliases) {
        const match = { eth_dst: mac, ...IP, ip_dst: matchOf(alias) };
        rules.push(rule(TABLE.restore, 2, match, undefined, [restore, output]));
      }
      rules.push(rule(TABLE.restore, 1, { eth_dst: mac }, undefined, [output]));
    }
  }
}
