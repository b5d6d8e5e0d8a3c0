import type { Diagnostic } from '@/lib/common/diagnostic';
import { groupBy } from '@/lib/common/maps';
import { listOf } from '@/lib/common/words';
import type { Abilities, BridgeDescription } from '@/lib/deploy/drivers/describe';
import type { NodeDescription } from '@/lib/deploy/drivers/node';
import { printName } from '@/lib/policy/names';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { EMPTY_STATE } from '@/lib/update/version';
import { type Needs, needsOf } from './needs';
import type { NodeReport } from './report';

/** An error blocks a deployment to live devices. */
export interface Mismatch extends Diagnostic {
  node: string;
}

export interface Flight {
  topology: Topology;
  /** By node. Without it, the agents are compared with the topology alone. */
  needs?: ReadonlyMap<string, Needs>;
  /** The nodes that the update must reach. Some may have left the topology. */
  changing: ReadonlySet<string>;
  /** Indexes of the links that the running deployment already goes around. */
  downLinks: readonly number[];
}

export interface Presence {
  isOnline: boolean;
  report?: NodeReport;
}

type Finding = Pick<Diagnostic, 'severity' | 'message'>;
type End = { node: string; port: number; peer: string; isDown: boolean };

const error = (message: string): Finding => ({ severity: 'error', message });
const warning = (message: string): Finding => ({ severity: 'warning', message });

const LACKS: Record<keyof Abilities, string> = {
  meters: 'has no meters, which caps need\nuse Open vSwitch 2.10 or newer, on Linux 4.15 or newer',
  tc: 'cannot run tc, which queues and shapers need\ninstall iproute2, and run its agent as root',
  nft: "cannot use nftables' egress hook, which filters need\ninstall nftables, on Linux 5.16 or newer",
  stringMatch: "cannot search payloads\ninstall iptables, and the kernel's xt_string module",
  functions: 'cannot run functions\nthey need nftables, veth devices and network namespaces',
};

function* checkBridge(
  name: string,
  bridge: BridgeDescription,
  ends: End[],
  needs: Needs,
): Generator<Finding> {
  const where = `the bridge ${bridge.name} of ${name}`;
  if (!bridge.protocols.includes('OpenFlow13')) {
    yield error(`${where} does not allow OpenFlow 1.3\nadd OpenFlow13 to its protocols`);
    return;
  }
  const ports = new Set(bridge.ports.map(({ port }) => port));
  for (const { port, peer, isDown } of ends.filter(({ port }) => !ports.has(port))) {
    yield (isDown ? warning : error)(
      `${where} has no port ${port}, for the link to ${printName(peer)}\nset that interface's ofport_request to ${port}, or correct the topology`,
    );
  }
  for (const port of needs.appliancePorts.filter((port) => !ports.has(port))) {
    yield error(
      `${where} has no port ${port}, for an appliance\nplug it in, or correct the topology`,
    );
  }
  if (needs.queuePorts.length > 0 && !bridge.honoursQueues) {
    yield warning(
      `${where} has the ${bridge.datapathType} datapath, which ignores queues\nguarantees will not hold on its ports; use the kernel's datapath`,
    );
  }
  if (bridge.failMode !== 'secure') {
    yield warning(
      `${where} forwards like a plain switch, whatever the policy, where Merlin has no rule\nrun ovs-vsctl set-fail-mode ${bridge.name} secure`,
    );
  }
}

function* checkInterface(
  { name, mac, ip }: TopologyNode,
  device: NonNullable<NodeDescription['interface']>,
): Generator<Finding> {
  const where = `${device.name} of ${printName(name)}`;
  const wayOut = 'switches would drop what it sends; correct the topology, or the interface';
  if (device.mac !== mac)
    yield error(`${where} has the MAC address ${device.mac}, not ${mac}\n${wayOut}`);
  const addresses = device.addresses.map((address) => address.split('/')[0]);
  if (!addresses.includes(ip!)) {
    const has = addresses.length > 0 ? `the address ${listOf(addresses)}` : 'no address';
    yield error(`${where} has ${has}, not ${ip}\n${wayOut}`);
  }
}

function* checkQdiscs(
  name: string,
  { bridge, interface: device }: NodeDescription,
  needs: Needs,
): Generator<Finding> {
  const taken = needs.shapers && device?.rootQdisc && !device.rootQdisc.ours ? [device.name] : [];
  const ports = needs.queuePorts.filter((port) => bridge?.foreignQueuePorts.includes(port));
  for (const where of [...taken, ...ports.map((port) => `port ${port}`)]) {
    yield error(
      `${where} of ${name} has a root qdisc or QoS that is not Merlin's\nremove it, or start the agent with --replace-foreign-qdisc`,
    );
  }
}

function* checkReport(
  node: TopologyNode,
  report: NodeReport,
  ends: End[],
  needs: Needs,
): Generator<Finding> {
  const name = printName(node.name);
  const { description } = report;
  if (!description) {
    yield error(`the agent of ${name} cannot read it: ${report.error}`);
    return;
  }
  const { bridge, interface: device, abilities } = description;
  if (bridge) yield* checkBridge(name, bridge, ends, needs);
  else if (needs.bridge || node.kind !== 'host') {
    yield error(`${name} needs an Open vSwitch bridge\nstart its agent with a --bridge for it`);
  }
  if (device && node.kind === 'host') yield* checkInterface(node, device);
  else if (needs.interface) {
    yield error(
      `${name} must filter or shape what it sends\nstart its agent with an --interface for it`,
    );
  }
  for (const ability of needs.abilities) {
    if (!abilities[ability]) yield error(`${name} ${LACKS[ability]}`);
  }
  if (!report.replacesForeignQdisc) yield* checkQdiscs(name, description, needs);
}

function checkAbsence(node: string, presence: Presence | undefined, isNeeded: boolean): Finding[] {
  const name = printName(node);
  if (!presence) {
    return isNeeded
      ? [error(`${name} has no agent\nstart one, with a token from the Agents tab`)]
      : [];
  }
  const message = `the agent of ${name} is offline\nstart it, or see its log`;
  return [(isNeeded ? error : warning)(message)];
}

/** What stands between the agents' devices and a deployment. Errors come first. */
export function findMismatches(flight: Flight, agents: ReadonlyMap<string, Presence>): Mismatch[] {
  const { nodes, links } = flight.topology;
  const down = new Set(flight.downLinks);
  const endsOf = groupBy(
    links.flatMap(({ a, aPort, b, bPort }, index): End[] => [
      { node: a, port: aPort, peer: b, isDown: down.has(index) },
      { node: b, port: bPort, peer: a, isDown: down.has(index) },
    ]),
    ({ node }) => node,
  );
  const known = new Map(nodes.map((node) => [node.name, node]));
  const mismatches = [...new Set([...known.keys(), ...flight.changing])].flatMap((name) => {
    const [node, presence, ends = []] = [known.get(name), agents.get(name), endsOf.get(name)];
    const needs = flight.needs?.get(name) ?? needsOf(EMPTY_STATE);
    const findings = !presence?.isOnline
      ? checkAbsence(name, presence, flight.changing.has(name))
      : [...(node && presence.report ? checkReport(node, presence.report, ends, needs) : [])];
    // A node that has failed is left out of the update, and set when it is back.
    const hasFailed = ends.length > 0 && ends.every(({ isDown }) => isDown);
    return findings.map((found) => ({
      node: name,
      ...(hasFailed ? warning(found.message) : found),
    }));
  });
  return mismatches.sort((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
}
