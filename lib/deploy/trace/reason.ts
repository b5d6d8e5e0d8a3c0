import { formatIp, formatMac, parseMac } from '@/lib/common/addresses';
import { ETH_TYPE } from '@/lib/packets/fields';
import type { StatementReport } from '@/lib/pipeline/report';
import { printName } from '@/lib/policy/names';
import type { TopologyNode } from '@/lib/topology/model';
import type { Packet, Trace } from '../simulator/trace';
import { addressesOf } from './pick-packet';

/** One packet, and the hosts that it is meant to pass between. */
export interface Probe {
  src: TopologyNode;
  dst: TopologyNode;
  packet: Packet;
}

export function owns(host: TopologyNode, ip: number): boolean {
  const { low, high } = addressesOf(host);
  return low <= ip && ip <= high;
}

function forgery({ src, packet: { eth_src = 0, ip_src } }: Probe): string | undefined {
  const forged = (address: string, own = ''): string =>
    `its source ${address} is forged: ${printName(src.name)} may send only from ${own}`;
  if (eth_src !== parseMac(src.mac!)) return forged(formatMac(eth_src), src.mac);
  if (ip_src === undefined || owns(src, ip_src)) return undefined;
  return forged(formatIp(ip_src), src.subnet ?? src.ip);
}

/** Why the first bridge gave the packet to no statement. */
function whyUnclassified({ src, dst, packet }: Probe): string {
  const { eth_type, eth_dst = 0, ip_dst } = packet;
  const [from, to] = [src, dst].map(({ name }) => printName(name));
  if (src === dst) return 'a host cannot send to itself through the network';
  if (eth_type === ETH_TYPE.arp)
    return `no statement lets ${from} send to ${to}, so its ARP request gets no answer`;
  if (ip_dst === undefined && eth_dst !== parseMac(dst.mac!))
    return `no host has the address ${formatMac(eth_dst)}`;
  if (ip_dst !== undefined && !owns(dst, ip_dst)) {
    return `${formatIp(ip_dst)} is no host's own address, and no statement takes the packet as a reply through a NAT`;
  }
  return 'no statement matches it';
}

export interface Circumstances {
  statement?: StatementReport;
  /** Links that are down leave the statement no path between the two hosts. */
  isCutOff?: boolean;
  /** The trace ends at a link to this node, which is down. */
  unreachable?: string;
}

function whyDropped(probe: Probe, trace: Trace, circumstances: Circumstances): string {
  const { statement, isCutOff, unreachable } = circumstances;
  if (unreachable !== undefined) return `its link to ${printName(unreachable)} is down`;
  const applied = printName(trace.functions.at(-1)?.name ?? '');
  if (trace.outcome === 'function-drop') return `the function ${applied} does not let it pass`;
  if (trace.outcome === 'function-missing') return `the function ${applied} has no implementation`;
  if (trace.outcome === 'function-tagged') {
    return `the function ${applied} cannot read a frame that has the sender's own VLAN tag`;
  }
  if (!statement) return forgery(probe) ?? whyUnclassified(probe);
  const place = statement.owner ? 'of a tenant' : `on line ${statement.line}`;
  const title = `the statement ${printName(statement.name)} ${place}`;
  if (statement.drops) return `${title} allows it no path`;
  if (statement.maxBps === 0) return `${title} has a cap of 0`;
  if (isCutOff) return `links that are down leave ${title} no path`;
  return `the rules do not carry it on, though ${title} allows it`;
}

/** Where and why a packet that did not reach its receiver ended, in the policy's terms. */
export function reasonOf(probe: Probe, trace: Trace, circumstances: Circumstances): string {
  const at = printName(trace.at);
  if (trace.outcome !== 'delivered')
    return `dropped at ${at}: ${whyDropped(probe, trace, circumstances)}`;
  if (probe.packet.eth_type !== ETH_TYPE.arp)
    return `delivered to ${at} instead, which its destination address stands for`;
  const answerer = printName(trace.hops.find(({ rules }) => rules.length > 0)!.node);
  return `answered at ${answerer}: ARP requests go no further than the first bridge`;
}
