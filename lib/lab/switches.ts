import type { Topology } from '@/lib/topology/model';
import { bridgeOf, ENDS, wireOf, WIRING_BRIDGE } from './names';
import type { Sandbox } from './sandbox';
import { wiringPorts } from './wiring';

/** Where Open vSwitch keeps its files, within the run directory, which the sandbox sees as /run. */
export const OVS_FOLDER = 'openvswitch';

const OVS_DIRECTORY = `/run/${OVS_FOLDER}`;
const DATABASE = `${OVS_DIRECTORY}/conf.db`;

/** Arguments for `env` that point Open vSwitch's tools at the lab's own instance. */
export const OVS_VARIABLES = ['RUN', 'DB', 'LOG', 'SYSCONF'].map(
  (kind) => `OVS_${kind}DIR=${OVS_DIRECTORY}`,
);

/** Room for a full frame with its tags, in its envelope. */
const WIRE_MTU = 1600;

function addBridge(name: string): string[][] {
  return [
    ['add-br', name],
    ['set', 'Bridge', name, 'datapath_type=netdev', 'fail_mode=secure'],
  ];
}

function addPort(bridge: string, name: string, port: number, settings: string[]): string[][] {
  return [
    ['add-port', bridge, name],
    ['set', 'Interface', name, `ofport_request=${port}`, ...settings],
  ];
}

function databaseCommands({ nodes, links }: Topology): string[][] {
  const indexOf = new Map(nodes.map((node, index) => [node.name, index]));
  const patchTo = (peer: string): string[] => ['type=patch', `options:peer=${peer}`];
  const commands = [
    ['init'],
    ['set', 'Open_vSwitch', '.', 'other_config:n-revalidator-threads=1'],
    ['set', 'Open_vSwitch', '.', 'other_config:n-handler-threads=1'],
    ...addBridge(WIRING_BRIDGE),
    ...nodes.flatMap((_, index) => addBridge(bridgeOf(index))),
  ];
  links.forEach((link, index) => {
    const wire = wireOf(index);
    const ports = wiringPorts(index);
    commands.push(
      ...addPort(WIRING_BRIDGE, wire, ports.tap, ['type=tap', `mtu_request=${WIRE_MTU}`]),
      // Without this, Open vSwitch would remove our qdisc.
      [`--id=@${wire}`, 'create', 'QoS', 'type=linux-noop'],
      ['set', 'Port', wire, `qos=@${wire}`],
    );
    for (const end of ENDS) {
      const bridge = bridgeOf(indexOf.get(link[end]) ?? -1);
      const port = link[`${end}Port`];
      const [near, far] = [`${bridge}p${port}`, `${wire}${end}`];
      commands.push(
        ...addPort(bridge, near, port, patchTo(far)),
        ...addPort(WIRING_BRIDGE, far, ports[end], patchTo(near)),
      );
    }
  });
  return commands;
}

/** Starts a private Open vSwitch with a bridge for every node, and the wiring bridge. */
export async function startSwitches(sandbox: Sandbox, topology: Topology): Promise<void> {
  const run = (argv: string[]): Promise<string> => sandbox.run(['env', ...OVS_VARIABLES, ...argv]);
  const daemon = ['--detach', '--pidfile', '--log-file', '-vsyslog:off', '-vfile:warn'];
  await run(['ovsdb-tool', 'create', DATABASE]);
  await run(['ovsdb-server', DATABASE, `--remote=punix:${OVS_DIRECTORY}/db.sock`, ...daemon]);
  const commands = databaseCommands(topology).flatMap((command) => ['--', ...command]);
  await run(['ovs-vsctl', '--no-wait', '--no-syslog', ...commands]);
  // It detaches once it has made everything in the database.
  await run(['ovs-vswitchd', '--disable-system', ...daemon]);
}
