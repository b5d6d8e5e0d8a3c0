import type { Topology, TopologyNode } from '@/lib/topology/model';
import { eachFew } from './each-few';
import { bridgeOf, namespaceOf, vethOf, wireOf } from './names';
import type { Sandbox } from './sandbox';
import { trunkCommands } from './shaper';
import { startSwitches } from './switches';

interface Host extends TopologyNode {
  index: number;
}

function createHostCommands({ index, mac }: Host): string[] {
  // One segment at a time, so that a host sees the frames that cross its link.
  // A shaper holds less than a socket's buffer, so it drops what a sender would wait to catch up on.
  const eth0 = `name eth0 address ${mac} gso_max_segs 1 txqueuelen 64 netns ${namespaceOf(index)}`;
  return [
    `netns add ${namespaceOf(index)}`,
    `link add ${vethOf(index)} up type veth peer ${eth0}`,
    `link set ${bridgeOf(index)} up`,
  ];
}

/** A route to each other host, and to nowhere else. */
function addressCommands(host: Host, hosts: Host[]): string[] {
  const others = hosts.filter((other) => other !== host);
  return [
    'link set lo up',
    'link set eth0 addrgenmode none',
    'link set eth0 up',
    `address add ${host.ip}/32 dev eth0`,
    ...(host.subnet ? [`route replace local ${host.subnet} dev lo`] : []),
    // The same TCP on every machine. BBR keeps too little in flight to ride out a busy processor.
    ...others.map((other) => `route add ${other.subnet ?? other.ip} dev eth0 congctl cubic`),
  ];
}

function forwardingTable(linkCount: number, hosts: Host[]): string {
  const chain = (from: string, to: string): string =>
    `chain ${from} { type filter hook ingress device "${from}" priority 0; fwd to "${to}"; }`;
  const wires = Array.from({ length: linkCount }, (_, link) => wireOf(link));
  return [
    'table netdev lab {',
    ...wires.map((wire) => chain(wire, wire)),
    ...hosts.map(({ index }) => chain(vethOf(index), bridgeOf(index))),
    ...hosts.map(({ index }) => chain(bridgeOf(index), vethOf(index))),
    '}\n',
  ].join('\n');
}

/** Builds the nodes and links in an empty sandbox. Nothing is forwarded until there are rules. */
export async function bringUp(sandbox: Sandbox, topology: Topology): Promise<void> {
  const { nodes, links } = topology;
  const hosts = nodes.map((node, index) => ({ ...node, index })).filter((n) => n.kind === 'host');
  await startSwitches(sandbox, topology);
  await sandbox.batch('ip', [
    ...hosts.flatMap(createHostCommands),
    ...links.map((_, index) => `link set ${wireOf(index)} up`),
  ]);
  await sandbox.batch('tc', links.flatMap(trunkCommands));
  await sandbox.run(['nft', '--file', '-'], forwardingTable(links.length, hosts));
  await eachFew(hosts, (host) =>
    sandbox.batch('ip', addressCommands(host, hosts), namespaceOf(host.index)),
  );
}
