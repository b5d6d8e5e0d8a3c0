import type { Findings } from '../findings';
import type { Topology } from '../model';
import { capacityFields, nodeFields, plainIds, stated, type Fields } from './fields';

const quoted = (text: string): string => `"${text.replaceAll('"', '\\"')}"`;

function attributeList(fields: Fields): string {
  const pairs = stated(fields).map(
    ([key, value]) => `${key}=${/^\d+$/.test(value) ? value : quoted(value)}`,
  );
  return `[${pairs.join(', ')}]`;
}

export function writeDot(topology: Topology, findings: Findings): string {
  const ids = plainIds(topology, findings);
  const nodes = topology.nodes.map((node) => {
    const id = ids.get(node.name)!;
    const { x, y } = node;
    // In Graphviz's pos, y grows upward.
    const place =
      x === undefined || y === undefined ? {} : { x: undefined, y: undefined, pos: `${x},${-y}` };
    return `  ${quoted(id)} ${attributeList({ ...nodeFields(node, id), ...place })};`;
  });
  const links = topology.links.map((link) => {
    const fields = { src_port: link.aPort, dst_port: link.bPort, ...capacityFields(link) };
    return `  ${quoted(ids.get(link.a)!)} -- ${quoted(ids.get(link.b)!)} ${attributeList(fields)};`;
  });
  return ['graph merlin {', ...nodes, ...links, '}'].join('\n');
}
