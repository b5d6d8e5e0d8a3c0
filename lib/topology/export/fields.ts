import { quote, type Findings } from '../findings';
import type { Link, Topology, TopologyNode } from '../model';
import { NamePool } from '../names';
import { inertJson, isPlain, plainText } from './text';

/** Attributes, under names that the readers know. Every text in them is plain, or inert JSON. */
export type Fields = Record<string, string | number | boolean | undefined>;

export function stated(fields: Fields): [string, string][] {
  return Object.entries(fields).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, String(value)]],
  );
}

/** `id` is what the file calls the node. Whatever an attribute would change goes in `exact`. */
export function nodeFields(node: TopologyNode, id: string): Fields {
  const { name, kind, label, ip, mac, subnet, functions, parameters, limits } = node;
  const isList = functions?.every((word) => isPlain(word) && !/[ ,;]/.test(word));
  const exact = inertJson({
    name: name === id ? undefined : name,
    label: label === undefined || isPlain(label) ? undefined : label,
    functions: isList ? undefined : functions,
  });
  return {
    type: kind,
    label: plainText(label ?? '') || undefined,
    ip,
    mac,
    subnet,
    functions: isList ? functions?.join(', ') : undefined,
    parameters: parameters && inertJson(parameters),
    max_rules: limits?.rules,
    max_queues: limits?.queues,
    x: node.x,
    y: node.y,
    latitude: node.latitude,
    longitude: node.longitude,
    exact: exact === '{}' ? undefined : exact,
  };
}

/** In the largest unit that leaves a whole number. */
function exactRate(bps: number): string {
  const units = ['bps', 'Kbps', 'Mbps', 'Gbps'];
  const step = units.findLastIndex((_unit, power) => bps % 1000 ** power === 0);
  return `${bps / 1000 ** step}${units[step]}`;
}

export function capacityFields({ capacityBps, halfDuplex }: Link): Fields {
  return { capacity: exactRate(capacityBps), half_duplex: halfDuplex || undefined };
}

/** By name, what DOT and GraphML call each node. */
export function plainIds({ nodes }: Topology, findings: Findings): Map<string, string> {
  const pool = new NamePool(nodes.map(({ name }) => name));
  return new Map(
    nodes.map(({ name }) => {
      if (isPlain(name)) return [name, name];
      const id = pool.numbered('node');
      findings.assume(
        'other tools will see stand-ins for names with backslashes, control characters or odd spaces',
        `${quote(name)} as ${id}`,
      );
      return [name, id];
    }),
  );
}
