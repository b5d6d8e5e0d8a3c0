import type { NodeReport } from '@/lib/agent/report';
import type { Link, TopologyNode } from '@/lib/topology/model';

const abilities = { meters: true, tc: true, nft: true, stringMatch: true, functions: true };

/** What a node reports when it is just as the topology has it. */
export function idealReport({ name, kind, mac, ip }: TopologyNode, links: Link[]): NodeReport {
  const own = links.flatMap(({ a, aPort, b, bPort }) =>
    a === name ? aPort : b === name ? bPort : [],
  );
  const bridge = {
    ...{ name: 'br0', datapathType: 'system', honoursQueues: true, failMode: 'secure' },
    protocols: ['OpenFlow13'],
    ports: own.map((port) => ({ port, name: `eth${port}`, carrier: true })),
    foreignQueuePorts: [],
  };
  const device = { name: 'eth0', mac: mac!, addresses: [`${ip}/8`], carrier: true };
  return {
    ...{ node: name, replacesForeignQdisc: false, portEvents: 0 },
    place: kind === 'host' ? { interface: 'eth0' } : { bridge: 'br0' },
    description: { abilities, ...(kind === 'host' ? { interface: device } : { bridge }) },
  };
}
