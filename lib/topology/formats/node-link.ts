import { Attributes, readLink } from '../attributes';
import type { Draft, DraftNode, Format } from '../draft';
import { linksOfEdges, type Edge } from '../edges';
import { Refusal, quote, type Findings } from '../findings';
import { checkJsonSize } from './census';
import {
  isJsonObject,
  itemsOf,
  peekAtJson,
  scalarText,
  type Item,
  type JsonObject,
} from './json-object';
import { locateEntries } from './json-syntax';
import { readNamedNodes } from './named-nodes';

const ENDS = ['source', 'target'];

/** Lists are positions and functions, and objects are parameters. */
function attributesOf({ fields }: Item): Attributes {
  const attributes = new Attributes();
  for (const [key, value] of Object.entries(fields)) {
    if (Array.isArray(value)) attributes.set(key, value.map(scalarText).join(','));
    else if (value !== null) attributes.set(key, scalarText(value) ?? JSON.stringify(value));
  }
  return attributes;
}

/** An id may be a tuple, as in a grid. Once d3 has drawn a graph, a link's end is the node itself. */
function idOf(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.map(idOf).join('_');
  return isJsonObject(value) ? idOf(value.id ?? value.name) : scalarText(value);
}

/** NetworkX 1 and d3 give a link's ends as places in the list of nodes. */
function endsArePlaces(links: Item[], nodes: Map<string, DraftNode>): boolean {
  const ends = links.flatMap(({ fields }) => ENDS.map((key) => fields[key]));
  const isPlace = (end: unknown) => typeof end === 'number' && end >= 0 && end < nodes.size;
  const hasNumbers = [...nodes.keys()].some((id) => /^\d+$/.test(id));
  return !hasNumbers && ends.length > 0 && ends.every(isPlace);
}

function read(text: string, findings: Findings): Draft {
  checkJsonSize(text);
  const places = locateEntries(text);
  const file: JsonObject = JSON.parse(text);
  if (file.links && file.edges)
    throw new Refusal('this file has both "links" and "edges"; keep one');
  const items = itemsOf(file, 'nodes', places);
  const links = itemsOf(file, file.edges ? 'edges' : 'links', places);
  const directed = file.directed === true;
  const entries = items.map((item) => {
    const id = idOf(item.fields);
    if (id === undefined) throw new Refusal('this node has no id', item.at);
    return { id, attributes: attributesOf(item), at: item.at };
  });
  let byEnd = readNamedNodes(entries, findings);
  const nodes = [...byEnd.values()];
  if (endsArePlaces(links, byEnd)) {
    findings.assume("links' ends were read as places in the list of nodes, from 0");
    byEnd = new Map(nodes.map((node, index) => [String(index), node]));
  }
  const edges = links.map((link): Edge => {
    const [a, b] = ENDS.map((key) => {
      const id = idOf(link.fields[key]);
      if (id === undefined) throw new Refusal(`this link has no ${key}`, link.at);
      const node = byEnd.get(id);
      if (node) return node.name;
      throw new Refusal(
        `the ${key} of this link is ${quote(id)}, but no node has that id`,
        link.at,
      );
    });
    return { ...readLink({ a, b, at: link.at }, attributesOf(link), findings), directed };
  });
  return { nodes, links: linksOfEdges(edges, findings) };
}

function recognizes(text: string): boolean {
  const file = peekAtJson(text, /"(id|source|multigraph)"/);
  if (!file || !('nodes' in file)) return false;
  const first = (list: unknown): JsonObject =>
    Array.isArray(list) && isJsonObject(list[0]) ? list[0] : {};
  const [node, link] = [first(file.nodes), first(file.links ?? file.edges)];
  return (
    'multigraph' in file ||
    ('source' in link && !('a' in link)) ||
    ('id' in node && !('name' in node))
  );
}

export const nodeLink: Format = { name: 'node-link', recognizes, read };
