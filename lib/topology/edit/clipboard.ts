import { parsePrefix } from '@/lib/common/addresses';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { Findings, quote } from '../findings';
import { MAX_NAME_LENGTH } from '../limits';
import type { TopologyNode } from '../model';
import { NamePool } from '../names';
import type { Drawing, Grown, Parts, Place } from './drawing';
import { withAddresses } from './edits';

/** Room for the number that tells a copy from its original. */
const MAX_STEM_LENGTH = MAX_NAME_LENGTH - 6;

/** The chosen nodes, with every link between two of them. */
export function copyParts(drawing: Drawing, parts: Parts): Drawing {
  const names = new Set(parts.nodes);
  return {
    ...drawing,
    nodes: drawing.nodes.filter(({ name }) => names.has(name)),
    links: drawing.links.filter(({ a, b }) => names.has(a) && names.has(b)),
  };
}

/** Takes from a host those of its addresses that one of `nodes` has. */
function addressClearer(nodes: TopologyNode[]): (node: TopologyNode) => TopologyNode {
  const hosts = nodes.filter(({ kind }) => kind === 'host');
  const macs = new Set(hosts.map(({ mac }) => mac));
  const claims = hosts.flatMap(({ subnet, ip = '' }) => parsePrefix(subnet ?? ip) ?? []);
  return (node) => {
    if (node.kind !== 'host') return node;
    const own = parsePrefix(node.subnet ?? node.ip ?? '');
    const overlaps = own && claims.some(({ low, high }) => low <= own.high && own.low <= high);
    return {
      ...node,
      ...(overlaps && { ip: undefined, subnet: undefined }),
      ...(macs.has(node.mac) && { mac: undefined }),
    };
  };
}

/** Adds a copy, moved by `offset`. Names and addresses stay where they are free, and else are new. */
export function paste(drawing: Drawing, copy: Drawing, offset: Place): Grown {
  const taken = new Set(drawing.nodes.map(({ name }) => name));
  const pool = new NamePool([...taken, ...copy.nodes.map(({ name }) => name)]);
  const names = new Map(
    copy.nodes.map(({ name }) => {
      const stem = name.replace(/\d+$/, '');
      const first = stem === name ? 2 : 1;
      const short = [...stem].slice(0, MAX_STEM_LENGTH).join('');
      return [name, taken.has(name) ? pool.numbered(short, first) : name];
    }),
  );
  const nodes = copy.nodes.map(addressClearer(drawing.nodes)).map((node) => ({
    ...node,
    name: names.get(node.name)!,
    x: (node.x ?? 0) + offset.x,
    y: (node.y ?? 0) + offset.y,
  }));
  const links = copy.links.map((link) => ({
    ...link,
    a: names.get(link.a)!,
    b: names.get(link.b)!,
  }));
  return {
    drawing: withAddresses({
      ...drawing,
      nodes: [...drawing.nodes, ...nodes],
      links: [...drawing.links, ...links],
    }),
    added: { nodes: [...names.values()], links: links.map((_, at) => drawing.links.length + at) },
  };
}

/** Says which names and IP addresses of `copy` were taken, given the drawing that `paste` made. */
export function replacements(copy: Drawing, { nodes }: Drawing): Diagnostic[] {
  const findings = new Findings();
  const first = nodes.length - copy.nodes.length;
  for (const [at, { name, ip, subnet }] of copy.nodes.entries()) {
    const now = nodes[first + at];
    if (now.name !== name) {
      findings.assume(
        'names that were taken were replaced',
        `${quote(name)} as ${quote(now.name)}`,
      );
    }
    if (now.ip !== ip || now.subnet !== subnet) {
      findings.assume('hosts were given addresses that are free', `${quote(now.name)} ${now.ip}`);
    }
  }
  return findings.diagnostics();
}
