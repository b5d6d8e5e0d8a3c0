import type { Findings } from '../findings';
import type { Topology } from '../model';
import { devicesOf, warnOfUnemulated, type Device } from './devices';
import { capacityFields, nodeFields, stated } from './fields';
import { escapeCharacter, inertJson } from './text';

const HEAD = `# Make each ovs-bridge node first, with "ovs-vsctl add-br NAME", and then run "containerlab deploy".
name: merlin
topology:
  kinds:
    linux:
      image: alpine:3
  nodes:`;

/** Before it reads the YAML, containerlab runs the file as a Go template and expands $VARIABLES. */
function scalar(text: string): string {
  return inertJson(text).replace(/\$|\{(?=\{)/g, escapeCharacter);
}

function nodeLines({ node, id, firstPort }: Device): string[] {
  const commands = [
    `ip link set dev eth${firstPort} address ${node.mac}`,
    `ip addr add ${node.ip}/32 dev eth${firstPort}`,
    `ip route replace default dev eth${firstPort}`,
  ];
  const isAddressed = node.kind === 'host' && firstPort !== undefined;
  return [
    `    "${id}":`,
    `      kind: ${node.kind === 'switch' ? 'ovs-bridge' : 'linux'}`,
    '      labels:',
    ...stated(nodeFields(node, id)).map(([key, text]) => `        merlin.${key}: ${scalar(text)}`),
    ...(isAddressed ? ['      exec:', ...commands.map((command) => `        - ${command}`)] : []),
  ];
}

export function writeContainerlab(topology: Topology, findings: Findings): string {
  const devices = devicesOf(topology, ({ kind }) => kind === 'switch', findings);
  warnOfUnemulated(topology, 'containerlab', findings);
  if (topology.links.length > 0) {
    findings.warn('containerlab does not limit the speed of links; capacities are kept as vars');
  }
  if (topology.nodes.some(({ kind }) => kind === 'switch')) {
    findings.assume(
      'switches are Open vSwitch bridges, which containerlab does not make\nrun "ovs-vsctl add-br NAME" for each one first',
    );
  }
  // The ports of all bridges are in one namespace, so each has its bridge's name in it.
  const endpoint = (name: string, port: number): string => {
    const { node, id } = devices.get(name)!;
    return `"${id}:${node.kind === 'switch' ? `${id}-` : ''}eth${port}"`;
  };
  const links = topology.links.flatMap((link) => [
    `    - endpoints: [${endpoint(link.a, link.aPort)}, ${endpoint(link.b, link.bPort)}]`,
    '      vars:',
    ...stated(capacityFields(link)).map(([key, text]) => `        ${key}: ${text}`),
  ]);
  return [
    HEAD,
    ...[...devices.values()].flatMap(nodeLines),
    ...(links.length > 0 ? ['  links:', ...links] : []),
  ].join('\n');
}
