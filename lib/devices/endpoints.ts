import { parseMac } from '@/lib/common/addresses';
import type { Network } from '@/lib/compiler/network';
import { LOCAL_PORT, type Prefix } from './config';
import { prefixOf } from './prefixes';

/** A host, and the bridge port where its own packets come and go. */
export interface Endpoint {
  node: number;
  /** The host itself, if it runs a bridge. */
  bridge: number;
  port: number;
  mac: number;
  addresses: Prefix;
  /** What NAT functions turn its addresses into. */
  aliases: Prefix[];
}

/** By host number. */
export function endpointsOf(network: Network, carriers: ReadonlySet<number>): Endpoint[] {
  return network.hosts.map((node) => {
    const { mac, ip, subnet } = network.topology.nodes[node];
    const uplink = carriers.has(node) ? -1 : network.uplink[node];
    return {
      node,
      bridge: uplink < 0 ? node : network.head[uplink],
      port: uplink < 0 ? LOCAL_PORT : network.portOf(uplink ^ 1),
      mac: parseMac(mac!)!,
      addresses: prefixOf(subnet ?? ip!),
      aliases: [],
    };
  });
}
