import { quote, quoteLink, type Findings } from '../findings';
import type { Topology, TopologyNode } from '../model';
import { NamePool } from '../names';
import { LINK_ENDS } from '../ports';

const MAX_INTERFACE_LENGTH = 15;
const MAX_CONTAINER_LENGTH = 48;

/** Mininet puts names into shell commands unquoted, so nothing else is safe. */
const SAFE_NAME = /^[a-z][\w-]*$/i;

/** Names that mean something to one of the tools, or that an interface is likely to have. */
const RESERVED = /^(host|macvlan|mgmt-net|lo|c0|(.*-)?eth\d+)$/;

/** A node, as an emulator makes it. */
export interface Device {
  node: TopologyNode;
  id: string;
  /** The lowest port in use, which carries a host's addresses. */
  firstPort?: number;
}

/** By name. `namesInterfaces` tells whose interfaces are called `ID-ethPORT`. */
export function devicesOf(
  { nodes, links }: Topology,
  namesInterfaces: (node: TopologyNode) => boolean,
  findings: Findings,
): Map<string, Device> {
  const ports = new Map(nodes.map(({ name }) => [name, [] as number[]]));
  for (const link of links) {
    for (const [end, port] of LINK_ENDS) ports.get(link[end])!.push(link[port]);
  }
  const pool = new NamePool(ports.keys());
  return new Map(
    nodes.map((node) => {
      const { name, kind } = node;
      const used = ports.get(name)!.sort((one, other) => one - other);
      const fits = namesInterfaces(node)
        ? `${name}-eth${used.at(-1) ?? 1}`.length <= MAX_INTERFACE_LENGTH
        : name.length <= MAX_CONTAINER_LENGTH;
      const isKept = fits && SAFE_NAME.test(name) && !RESERVED.test(name);
      const id = isKept ? name : pool.numbered(kind[0]);
      if (!isKept) {
        const message = 'names that Linux devices cannot have were replaced';
        findings.assume(message, `${quote(name)} as ${id}`);
      }
      return [name, { node, id, firstPort: used[0] }];
    }),
  );
}

export function warnOfUnemulated(
  { nodes, links }: Topology,
  tool: string,
  findings: Findings,
): void {
  for (const { name, kind, functions, limits, subnet } of nodes) {
    if (kind === 'middlebox' || functions) {
      findings.warn(`${tool} runs no functions, and a middlebox is a bare machine`, quote(name));
    }
    if (limits) findings.warn(`${tool} does not limit rules or queues`, quote(name));
    if (subnet) findings.warn(`${tool} gives a host one address, not its subnet`, quote(name));
  }
  for (const link of links.filter(({ halfDuplex }) => halfDuplex)) {
    findings.warn(`${tool} makes every link full duplex`, quoteLink(link));
  }
}
