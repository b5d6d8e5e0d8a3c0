import { parseIp, parsePrefix } from '@/lib/common/addresses';
import { UNSTORABLE } from '../check-draft';
import { DEFAULT_CAPACITY_BPS } from '../complete';
import { Findings, Refusal, quote } from '../findings';
import { assignAddresses } from '../host-addresses';
import { MAX_NAME_LENGTH } from '../limits';
import type { Link, NodeKind, TopologyNode } from '../model';
import { NamePool } from '../names';
import { LINK_ENDS, PortBook } from '../ports';
import type { Drawing, Grown, Parts, Place } from './drawing';

export type NodeChange = Partial<Omit<TopologyNode, 'name'>>;
export type LinkChange = Partial<Omit<Link, 'a' | 'b'>>;

const NAME_PREFIXES: Record<NodeKind, string> = { switch: 's', host: 'h', middlebox: 'm' };

/** Gives each host that lacks an address the lowest free one, as an import would. */
export function withAddresses(drawing: Drawing): Drawing {
  const lacks = ({ kind, ip, mac }: TopologyNode): boolean => kind === 'host' && !(ip && mac);
  if (!drawing.nodes.some(lacks)) return drawing;
  const filled = drawing.nodes.map((node) => ({ ...node }));
  try {
    assignAddresses(filled, new Findings());
  } catch (error) {
    // No address is left, which the drawing's problems will say.
    if (!(error instanceof Refusal)) throw error;
  }
  return { ...drawing, nodes: drawing.nodes.map((node, at) => (lacks(node) ? filled[at] : node)) };
}

export function addNode(drawing: Drawing, kind: NodeKind, { x, y }: Place): Grown {
  const name = new NamePool(drawing.nodes.map((node) => node.name)).numbered(NAME_PREFIXES[kind]);
  return {
    drawing: withAddresses({ ...drawing, nodes: [...drawing.nodes, { name, kind, x, y }] }),
    added: { nodes: [name], links: [] },
  };
}

/** The ports of a node that lead to the user's own appliances. */
export function appliancePorts({ parameters = {} }: TopologyNode): number[] {
  return Object.values(parameters).flatMap(({ port, returnPort }) =>
    [...new Set([port, returnPort])].filter((each) => each !== undefined),
  );
}

/** Joins two different nodes, on the lowest free port of each. */
export function addLink(drawing: Drawing, a: string, b: string): Grown {
  const book = new PortBook();
  for (const link of drawing.links) {
    for (const [end, port] of LINK_ENDS) book.claim(link[end], link[port]);
  }
  for (const node of drawing.nodes) {
    for (const port of appliancePorts(node)) book.claim(node.name, port);
  }
  const [aPort, bPort] = [book.claimLowest(a), book.claimLowest(b)];
  const link = { a, aPort, b, bPort, capacityBps: DEFAULT_CAPACITY_BPS };
  return {
    drawing: { ...drawing, links: [...drawing.links, link] },
    added: { nodes: [], links: [drawing.links.length] },
  };
}

/** A node's links go with it. */
export function removeParts(drawing: Drawing, parts: Parts): Drawing {
  const [names, indexes] = [new Set(parts.nodes), new Set(parts.links)];
  return {
    ...drawing,
    nodes: drawing.nodes.filter(({ name }) => !names.has(name)),
    links: drawing.links.filter(
      ({ a, b }, index) => !indexes.has(index) && !names.has(a) && !names.has(b),
    ),
  };
}

/** Changes a node, and whatever else of it could not stay as it was. */
function changed(before: TopologyNode, change: NodeChange): TopologyNode {
  const node = { ...before, ...change };
  if (node.kind !== before.kind) node.ip = node.mac = node.subnet = undefined;
  const [subnet, ip] = [parsePrefix(change.subnet ?? ''), parseIp(node.ip ?? '')];
  if (subnet && ip !== undefined && (ip < subnet.low || ip > subnet.high)) node.ip = undefined;
  if (!node.functions?.length) node.functions = undefined;
  const parameters = Object.entries(node.parameters ?? {}).filter(([name]) =>
    node.functions?.includes(name),
  );
  node.parameters = parameters.length > 0 ? Object.fromEntries(parameters) : undefined;
  const { rules, queues } = node.limits ?? {};
  node.limits = (rules ?? queues) === undefined ? undefined : { rules, queues };
  return node;
}

/** A field that is set to undefined is cleared, and a host's address is then assigned anew. */
export function changeNodes(
  drawing: Drawing,
  names: string[],
  changeOf: (node: TopologyNode) => NodeChange,
): Drawing {
  const chosen = new Set(names);
  const nodes = drawing.nodes.map((node) =>
    chosen.has(node.name) ? changed(node, changeOf(node)) : node,
  );
  return withAddresses({ ...drawing, nodes });
}

export function moveNodes(drawing: Drawing, names: string[], by: Place): Drawing {
  return changeNodes(drawing, names, ({ x = 0, y = 0 }) => ({ x: x + by.x, y: y + by.y }));
}

export function changeLinks(drawing: Drawing, indexes: number[], change: LinkChange): Drawing {
  const chosen = new Set(indexes);
  const links = drawing.links.map((link, at) => (chosen.has(at) ? { ...link, ...change } : link));
  return { ...drawing, links };
}

/** Why no node can be given this name, if that is so. */
export function nameFault({ nodes }: Drawing, name: string): string | undefined {
  if (name === '' || name.length > MAX_NAME_LENGTH) {
    return `A name has 1 to ${MAX_NAME_LENGTH} characters.`;
  }
  if (UNSTORABLE.test(name)) return 'A name cannot hold a NUL or a broken character.';
  const isTaken = nodes.some((node) => node.name === name);
  return isTaken ? `Another node is named ${quote(name)}.` : undefined;
}

/** `to` must have no `nameFault`. */
export function renameNode(drawing: Drawing, from: string, to: string): Drawing {
  const renamed = (name: string): string => (name === from ? to : name);
  return {
    ...drawing,
    nodes: drawing.nodes.map((node) => (node.name === from ? { ...node, name: to } : node)),
    links: drawing.links.map((link) =>
      link.a === from || link.b === from
        ? { ...link, a: renamed(link.a), b: renamed(link.b) }
        : link,
    ),
  };
}
