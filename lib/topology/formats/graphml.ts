import type { XmlElement } from '@rgrove/parse-xml';
import { Attributes, isTrue, readLink } from '../attributes';
import type { Draft, DraftNode, Format } from '../draft';
import { linksOfEdges, type Edge } from '../edges';
import { Refusal, quote, type Findings } from '../findings';
import { NamePool } from '../names';
import { checkGraphmlSize } from './census';
import { JUNCTIONS, readNamedNodes } from './named-nodes';
import { childElements, localName, readXml, type XmlFile } from './xml';
import { addYedDrawing, isDrawnTwoWay } from './yed';

interface Members {
  node: XmlElement[];
  edge: XmlElement[];
  hyperedge: XmlElement[];
}

/** Nested graphs only group their nodes, so they are flattened. */
function membersOf(graph: XmlElement, members: Members): Members {
  for (const child of childElements(graph)) {
    const tag = localName(child);
    if (tag !== 'node' && tag !== 'edge' && tag !== 'hyperedge') continue;
    members[tag].push(child);
    for (const inner of childElements(child, 'graph')) membersOf(inner, members);
  }
  return members;
}

/** Reads an element's `data`, under the names and defaults that the file's keys declare. */
function attributeReader(root: XmlElement, domain: string): (element: XmlElement) => Attributes {
  const names = new Map<string, string>();
  const defaults = new Attributes();
  for (const key of childElements(root, 'key')) {
    const { id = '', for: owner = 'all', 'attr.name': name = id } = key.attributes;
    if (owner !== domain && owner !== 'all') continue;
    names.set(id, name);
    for (const { text } of childElements(key, 'default')) defaults.set(name, text);
  }
  return (element) => {
    const attributes = new Attributes(defaults);
    for (const data of childElements(element, 'data')) {
      const { key = '' } = data.attributes;
      attributes.set(names.get(key) ?? key, data.text);
    }
    addYedDrawing(element, attributes);
    return attributes;
  };
}

function required(element: XmlElement, attribute: string, file: XmlFile): string {
  const value = element.attributes[attribute];
  if (value !== undefined) return value;
  throw new Refusal(`this <${localName(element)}> has no ${attribute}`, file.positionOf(element));
}

/** By id. A node that only groups others is left out. */
function readNodes(members: Members, file: XmlFile, findings: Findings): Map<string, DraftNode> {
  const attributesOf = attributeReader(file.root, 'node');
  const linked = new Set(members.edge.flatMap(({ attributes: e }) => [e.source, e.target]));
  const entries = members.node
    .filter((node) => linked.has(node.attributes.id) || childElements(node, 'graph').length === 0)
    .map((element) => ({
      id: required(element, 'id', file),
      attributes: attributesOf(element),
      at: file.positionOf(element),
    }));
  return readNamedNodes(entries, findings);
}

function isDirected(edge: XmlElement): boolean {
  if (isDrawnTwoWay(edge)) return false;
  const { directed } = edge.attributes;
  if (directed !== undefined) return isTrue(directed);
  return (edge.parent as XmlElement).attributes.edgedefault === 'directed';
}

function onlyGraph(file: XmlFile, findings: Findings): XmlElement {
  const [graph, extra] = childElements(file.root, 'graph');
  if (localName(file.root) !== 'graphml' || !graph) {
    throw new Refusal(
      'this XML is not a GraphML topology: it needs a <graph> inside <graphml>',
      file.positionOf(file.root),
    );
  }
  if (extra) findings.warn('only the first graph was read', undefined, file.positionOf(extra));
  return graph;
}

function read(text: string, findings: Findings): Draft {
  checkGraphmlSize(text);
  const file = readXml(text);
  const members = membersOf(onlyGraph(file, findings), { node: [], edge: [], hyperedge: [] });
  const nodesById = readNodes(members, file, findings);
  const nodes = [...nodesById.values()];

  const nameAt = (element: XmlElement, attribute: string): string => {
    const id = required(element, attribute, file);
    const node = nodesById.get(id);
    if (node) return node.name;
    const message = `the ${attribute} of this <${localName(element)}> is ${quote(id)}, but no node has that id`;
    throw new Refusal(message, file.positionOf(element));
  };

  const edgeAttributes = attributeReader(file.root, 'edge');
  const edges = members.edge.map((edge): Edge => {
    const attributes = edgeAttributes(edge);
    attributes.set('tailport', edge.attributes.sourceport ?? '');
    attributes.set('headport', edge.attributes.targetport ?? '');
    const ends = { a: nameAt(edge, 'source'), b: nameAt(edge, 'target') };
    const link = readLink({ ...ends, at: file.positionOf(edge) }, attributes, findings);
    return { ...link, directed: isDirected(edge) };
  });

  const hyperedgeAttributes = attributeReader(file.root, 'hyperedge');
  const pool = new NamePool(nodes.map(({ name }) => name));
  for (const hyperedge of members.hyperedge) {
    const [name, at] = [pool.numbered('junction'), file.positionOf(hyperedge)];
    const attributes = hyperedgeAttributes(hyperedge);
    nodes.push({ name, kind: 'switch', at });
    findings.assume(JUNCTIONS, quote(name), at);
    for (const endpoint of childElements(hyperedge, 'endpoint')) {
      const ends = { a: nameAt(endpoint, 'node'), b: name, at };
      edges.push({ ...readLink(ends, attributes, findings), directed: false });
    }
  }
  return { nodes, links: linksOfEdges(edges, findings) };
}

export const graphml: Format = { name: 'graphml', recognizes: (text) => /^\s*</.test(text), read };
