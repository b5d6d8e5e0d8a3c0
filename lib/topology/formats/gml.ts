import { groupBy } from '@/lib/common/maps';
import { Attributes, isTrue, readLink } from '../attributes';
import type { Draft, Format } from '../draft';
import { linksOfEdges, type Edge } from '../edges';
import { Refusal, quote, type Findings } from '../findings';
import { parseGml, type GmlEntry } from './gml-syntax';
import { headOf } from './lines';
import { readNamedNodes } from './named-nodes';

/** NetworkX writes a list as a repeated key, and starts a list of one with this. */
const LIST_START = '_networkx_list_start';
const LIST_KEYS = new Set(['pos', 'functions']);
const SINGLE_KEYS = /^(id|source|target|name|label|capacity|bandwidth|speed|linkspeedraw)$/;

function listsIn(entries: GmlEntry[], key: string): (GmlEntry & { value: GmlEntry[] })[] {
  return entries.flatMap((entry) =>
    entry.key === key && Array.isArray(entry.value) ? [{ ...entry, value: entry.value }] : [],
  );
}

function scalarsOf(entries: GmlEntry[]): Map<string, string> {
  const stated = entries.filter(({ value }) => typeof value === 'string' && value !== LIST_START);
  const scalars = new Map<string, string>();
  for (const [key, all] of groupBy(stated, (entry) => entry.key)) {
    const other = all.find(({ value }) => value !== all[0].value);
    if (other && SINGLE_KEYS.test(key)) {
      throw new Refusal(`${key} is given twice, with different values; keep one`, other.at);
    }
    const values = LIST_KEYS.has(key) ? all : all.slice(0, 1);
    scalars.set(key, values.map(({ value }) => value).join(','));
  }
  return scalars;
}

/** A node or an edge. */
class Element {
  readonly values: Map<string, string>;
  readonly graphics: Map<string, string>;
  readonly attributes = new Attributes();

  constructor(readonly entry: GmlEntry & { value: GmlEntry[] }) {
    const part = (key: string): Map<string, string>[] =>
      listsIn(entry.value, key).map(({ value }) => scalarsOf(value));
    this.values = scalarsOf(entry.value);
    this.graphics = part('graphics')[0] ?? new Map();
    // yEd keeps places, and some labels, in lists of its own.
    for (const axis of ['x', 'y']) this.attributes.set(axis, this.graphics.get(axis) ?? '');
    for (const [key, value] of this.values) this.attributes.set(key, value);
    const labels = [this.values.get('label'), ...part('labelgraphics').map((l) => l.get('text'))];
    this.attributes.set('label', labels.find((text) => text?.trim())?.replace(/\s+/g, ' ') ?? '');
  }

  required(key: string): string {
    const value = this.values.get(key);
    if (value !== undefined) return value;
    throw new Refusal(`this ${this.entry.key} has no ${key}`, this.entry.at);
  }
}

function read(text: string, findings: Findings): Draft {
  const top = parseGml(text);
  const [graph, extra] = listsIn(top, 'graph');
  if (!graph) throw new Refusal('this GML has no graph [ … ] at its top level', top[0]?.at);
  if (extra) findings.warn('only the first graph was read', undefined, extra.at);
  const [nodes, edges] = ['node', 'edge'].map((key) => {
    const stray = top.find((entry) => entry.key === key);
    if (stray)
      throw new Refusal(`this ${key} is outside the graph\nlook for a ] too many`, stray.at);
    return listsIn(graph.value, key).map((entry) => new Element(entry));
  });

  const linked = new Set(
    edges.flatMap((edge) => [edge.required('source'), edge.required('target')]),
  );
  const entries = nodes.flatMap((node) => {
    const [id, { attributes }, { at }] = [node.required('id'), node, node.entry];
    if (!isTrue(node.values.get('isgroup')) || linked.has(id)) return [{ id, attributes, at }];
    const example = quote(attributes.get('label') ?? id);
    findings.assume('groups were left out, and their members kept', example, at);
    return [];
  });
  const nodesById = readNamedNodes(entries, findings);

  const isDirected = isTrue(scalarsOf(graph.value).get('directed'));
  const isYed = scalarsOf(top).get('creator') === 'yFiles';
  const links = edges.map((edge): Edge => {
    const { at } = edge.entry;
    const [a, b] = ['source', 'target'].map((key) => {
      const id = edge.required(key);
      const node = nodesById.get(id);
      if (node) return node.name;
      throw new Refusal(`the ${key} of this edge is ${quote(id)}, but no node has that id`, at);
    });
    // yEd calls every graph directed. An edge with no arrowhead, or with two, was meant as a link.
    const isTwoWay = isYed && edge.graphics.has('sourcearrow') === edge.graphics.has('targetarrow');
    return {
      ...readLink({ a, b, at }, edge.attributes, findings),
      directed: isDirected && !isTwoWay,
    };
  });
  return { nodes: [...nodesById.values()], links: linksOfEdges(links, findings) };
}

export const gml: Format = {
  name: 'gml',
  recognizes: (text) => /(^|\s)graph\s*\[/i.test(headOf(text)),
  read,
};
