import { isTrue, readNode, type Attributes } from '../attributes';
import type { DraftNode, Located } from '../draft';
import { quote, type Findings } from '../findings';
import { NamePool, nameFromLabel } from '../names';

export const JUNCTIONS = 'hyperedges, which join several nodes at one point, were read as switches';

export interface NodeEntry extends Located {
  /** What the file's edges call the node. */
  id: string;
  attributes: Attributes;
}

/** By id. Ids are mostly serial numbers, so a node is named after its label where it has one. */
export function readNamedNodes(entries: NodeEntry[], findings: Findings): Map<string, DraftNode> {
  const wishes = entries.map(
    ({ id, attributes }) =>
      attributes.get('name') ?? (nameFromLabel(attributes.get('label') ?? '') || id),
  );
  const pool = new NamePool(wishes);
  const used = new Set<string>();
  const nodes = new Map<string, DraftNode>();
  entries.forEach(({ id, attributes, at }, index) => {
    const wanted = wishes[index];
    if (nodes.has(id)) findings.error(`two nodes have the id ${quote(id)}; change one`, at);
    const name = used.has(wanted) ? pool.numbered(`${wanted}_`, 2) : wanted;
    used.add(name);
    const node = readNode(name, attributes, at, findings);
    if (name !== wanted) {
      findings.assume('nodes that repeat a name were numbered', quote(name), at);
    } else if (node.label !== undefined && node.label !== name && !attributes.get('name')) {
      const example = `${quote(node.label)} as ${quote(name)}`;
      findings.assume('labels were made into names that a policy can use', example, at);
    }
    if (isTrue(attributes.get('hyperedge'))) findings.assume(JUNCTIONS, quote(name), at);
    nodes.set(id, node);
  });
  return nodes;
}
