import type { FunctionConfig } from '../../config';
import { digest } from './digest';

/*
 * A function has a network namespace, joined to its node's bridge by a veth pair. Only its nftables
 * table sends frames back, so without that table it passes nothing. To search payloads, the table
 * sends a frame round a Linux bridge with one hairpin port, which shows it to iptables.
 */

/** Inside the namespace: the interface to the node's bridge, and the one to the hairpin. */
export const [PORT, SCANNER] = ['port', 'scanner'];

/** Room for a jumbo frame. */
const MTU = 9216;

/** Needs the kernel's br_netfilter. The settings are the namespace's own. */
export const SHOW_FRAMES_TO_IPTABLES = [
  'sysctl',
  '-qw',
  'net.bridge.bridge-nf-call-iptables=1',
  'net.bridge.bridge-nf-filter-vlan-tagged=1',
];

/** The alias of a function's interface, by which it is known as ours and as that bridge's. */
export const aliasOf = (bridge: string): string => `merlin:${bridge}`;

/** Marks the Interface rows of our functions, which outlast a reboot. */
export const markOf = (bridge: string): string => `external_ids:merlin-function-of=${bridge}`;

export type FunctionPlace = Pick<FunctionConfig, 'node' | 'name' | 'port'>;

/** Names both the namespace and the interface on the node's bridge, so it has 15 characters. */
export function instanceName({ node, name, port }: FunctionPlace): string {
  return `mf${digest(JSON.stringify([port, node, name])).slice(-13)}`;
}

export const isInstanceName = (name: string): boolean => /^mf[\da-f]{13}$/.test(name);

/** With no address, the kernel sends nothing of its own. */
const raise = (device: string): string[] => [
  `link set ${device} mtu ${MTU} addrgenmode none`,
  `link set ${device} up`,
];

/** For `ip -batch`. */
export function outerCommands(bridge: string, instance: string): string[] {
  return [
    `netns add ${instance}`,
    `link add ${instance} type veth peer name ${PORT} netns ${instance}`,
    `link set ${instance} alias ${aliasOf(bridge)}`,
    ...raise(instance),
  ];
}

/** For `ip -netns INSTANCE -batch`. */
export const INNER_COMMANDS = [
  'link add mirror type bridge mcast_snooping 0',
  `link add ${SCANNER} type veth peer name hairpin`,
  'link set hairpin master mirror',
  'link set hairpin type bridge_slave hairpin on learning off',
  ...['hairpin', 'mirror', SCANNER, PORT].flatMap(raise),
];

/** For `ovs-vsctl`. */
export function plugArguments(bridge: string, instance: string, port: number): string[] {
  const settings = [`ofport_request=${port}`, markOf(bridge)];
  return ['--', 'add-port', bridge, instance, '--', 'set', 'Interface', instance, ...settings];
}
