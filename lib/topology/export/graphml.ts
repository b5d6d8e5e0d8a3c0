import type { Findings } from '../findings';
import type { Topology } from '../model';
import { nodeFields, plainIds, stated, type Fields } from './fields';

/** Every other attribute is a string. */
const TYPES: Record<string, string> = {
  max_rules: 'long',
  max_queues: 'long',
  x: 'double',
  y: 'double',
  latitude: 'double',
  longitude: 'double',
  src_port: 'int',
  dst_port: 'int',
  capacity_bps: 'long',
  half_duplex: 'boolean',
};

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]);

export function writeGraphml(topology: Topology, findings: Findings): string {
  const ids = plainIds(topology, findings);
  const owners = new Map<string, string>();
  const element = (tag: string, head: string, fields: Fields): string => {
    const data = stated(fields).map(([key, value]) => {
      owners.set(key, tag);
      return `<data key="${key}">${escaped(value)}</data>`;
    });
    return `    <${tag} ${head}>${data.join('')}</${tag}>`;
  };
  const nodes = topology.nodes.map((node) => {
    const id = ids.get(node.name)!;
    return element('node', `id="${escaped(id)}"`, { name: id, ...nodeFields(node, id) });
  });
  const edges = topology.links.map(({ a, aPort, b, bPort, capacityBps, halfDuplex }) =>
    element('edge', `source="${escaped(ids.get(a)!)}" target="${escaped(ids.get(b)!)}"`, {
      src_port: aPort,
      dst_port: bPort,
      capacity_bps: capacityBps,
      half_duplex: halfDuplex || undefined,
    }),
  );
  const keys = [...owners].map(
    ([key, tag]) =>
      `  <key id="${key}" for="${tag}" attr.name="${key}" attr.type="${TYPES[key] ?? 'string'}"/>`,
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ...keys,
    '  <graph edgedefault="undirected">',
    ...nodes,
    ...edges,
    '  </graph>',
    '</graphml>',
  ].join('\n');
}
