import {
  ASTNodeCountExceededError,
  DotSyntaxError,
  parse,
  type ASTNode,
  type ClusterStatementASTNode,
  type EdgeASTNode,
  type FileRange,
  type GraphASTNode,
  type LiteralASTNode,
  type NodeRefASTNode,
} from '@ts-graphviz/ast';
import type { Position } from '@/lib/common/diagnostic';
import { Attributes, readLink, readNode } from '../attributes';
import { checkSize } from '../check-draft';
import type { Draft, Format, Located } from '../draft';
import { linksOfEdges } from '../edges';
import { Refusal, quote, quoteLink, type Findings } from '../findings';
import { MAX_NESTING } from '../limits';
import { checkDotSize } from './census';
import { skipComments } from './comments';

/** Enough for the largest topology with several attributes on each edge. */
const MAX_SYNTAX_NODES = 5_000_000;

/** The parser backtracks exponentially over a fault in nested subgraphs, so its work is rationed. */
const SYNTAX_NODES_PER_CHARACTER = 20;

const TOO_DEEP = `subgraphs are nested more than ${MAX_NESTING} deep`;

interface Described extends Located {
  attributes: Attributes;
}

interface Defaults {
  Node: Attributes;
  Edge: Attributes;
}

function positionOf({ location }: { location?: FileRange }): Position | undefined {
  return location && { line: location.start.line, column: location.start.column };
}

function parseGraph(text: string): GraphASTNode {
  const maxASTNodes = Math.min(MAX_SYNTAX_NODES, 10_000 + text.length * SYNTAX_NODES_PER_CHARACTER);
  try {
    const { children } = parse(text, { maxInputSize: 0, maxASTNodes });
    return children.find((child) => child.type === 'Graph')!;
  } catch (error) {
    if (error instanceof Error && error.cause instanceof RangeError) throw new Refusal(TOO_DEEP);
    if (!(error instanceof DotSyntaxError)) throw error;
    if (error.cause instanceof ASTNodeCountExceededError) {
      throw new Refusal(
        'this DOT is too large, or has a fault deep inside nested subgraphs\nflatten the subgraphs, or use Merlin JSON',
      );
    }
    const cause = error.cause as { location?: FileRange; found?: string | null };
    let fault = error.message.replace(/ Consider .*/s, '');
    if (fault.startsWith('Expected')) {
      fault = cause.found
        ? `unexpected ${quote(cause.found)}\nput names and values in double quotes unless they are plain words or numbers`
        : 'the file ends too early\nlook for a missing }, ] or closing quote';
    }
    throw new Refusal(`this is not valid DOT: ${fault}`, positionOf(cause));
  }
}

/** Graphviz breaks long strings with a backslash at the end of a line. */
function textOf({ value }: LiteralASTNode): string {
  return value.replaceAll('\\\n', '');
}

/** The text that Graphviz would draw, on one line. `\N` stands for the name, so it adds nothing. */
function labelOf(literal: LiteralASTNode): string {
  const value = textOf(literal);
  const plain = literal.quoted === 'html' ? value.replace(/<[^<>]*>/g, ' ') : value;
  return plain.replace(/\\[nlrN]/g, ' ').replace(/\s+/g, ' ');
}

function assign(attributes: Attributes, list: readonly ASTNode[]): Attributes {
  for (const item of list) {
    if (item.type !== 'Attribute') continue;
    const key = item.key.value;
    attributes.set(key, key === 'label' ? labelOf(item.value) : textOf(item.value));
  }
  return attributes;
}

/** Gathers nodes and edges as Graphviz does: defaults apply to what comes after them. */
class GraphWalk {
  readonly nodes = new Map<string, Described>();
  readonly edges = new Map<string | number, Described & { a: string; b: string }>();

  constructor(
    private readonly graph: GraphASTNode,
    private readonly findings: Findings,
  ) {
    this.walk(graph.children, { Node: new Attributes(), Edge: new Attributes() }, 0);
  }

  private walk(statements: ClusterStatementASTNode[], outer: Defaults, depth: number): void {
    const defaults = { Node: new Attributes(outer.Node), Edge: new Attributes(outer.Edge) };
    for (const statement of statements) {
      if (statement.type === 'Node') {
        assign(this.mention(statement.id, defaults), statement.children);
      } else if (statement.type === 'Edge') {
        this.addChain(statement, defaults);
      } else if (statement.type === 'AttributeList' && statement.kind !== 'Graph') {
        assign(defaults[statement.kind], statement.children);
      } else if (statement.type === 'Subgraph') {
        if (depth === MAX_NESTING) throw new Refusal(TOO_DEEP, positionOf(statement));
        this.walk(statement.children, defaults, depth + 1);
      }
    }
  }

  private mention(id: LiteralASTNode, defaults: Defaults): Attributes {
    // The parser takes this keyword for a name, which would quietly give another network.
    if (!id.quoted && id.value.toLowerCase() === 'subgraph') {
      throw new Refusal('an edge cannot end at a subgraph\nwrite a -- {b c}', positionOf(id));
    }
    const node = this.nodes.get(textOf(id)) ?? {
      attributes: new Attributes(defaults.Node),
      at: positionOf(id),
    };
    this.nodes.set(textOf(id), node);
    return node.attributes;
  }

  private addChain(chain: EdgeASTNode, defaults: Defaults): void {
    const stops = chain.targets.map((stop) => (stop.type === 'NodeRef' ? [stop] : stop.children));
    for (const { id } of stops.flat()) this.mention(id, defaults);
    for (let index = 1; index < stops.length; index++) {
      for (const tail of stops[index - 1]) {
        for (const head of stops[index]) this.addEdge(tail, head, chain, defaults);
      }
    }
  }

  private addEdge(
    tail: NodeRefASTNode,
    head: NodeRefASTNode,
    chain: EdgeASTNode,
    defaults: Defaults,
  ): void {
    const { strict, directed } = this.graph;
    const [a, b, at] = [textOf(tail.id), textOf(head.id), positionOf(tail)];
    const key = strict ? JSON.stringify(directed ? [a, b] : [a, b].sort()) : this.edges.size;
    const earlier = this.edges.get(key);
    if (earlier) {
      const message = 'repeated edges were merged, because the graph is strict';
      this.findings.assume(message, quoteLink(earlier), at);
    }
    const edge = earlier ?? { a, b, at, attributes: new Attributes(defaults.Edge) };
    assign(edge.attributes, chain.children);
    const [first, second] = edge.a === a ? [tail, head] : [head, tail];
    if (first.port) edge.attributes.set('tailport', first.port.value);
    if (second.port) edge.attributes.set('headport', second.port.value);
    this.edges.set(key, edge);
    // Two directed edges may make one link.
    checkSize(0, this.edges.size / (directed ? 2 : 1));
  }
}

function read(text: string, findings: Findings): Draft {
  checkDotSize(text);
  const graph = parseGraph(text);
  const walk = new GraphWalk(graph, findings);
  const nodes = new Map(
    [...walk.nodes].map(([id, { attributes, at }]) => [id, readNode(id, attributes, at, findings)]),
  );
  const edges = [...walk.edges.values()].map(({ a, b, at, attributes }) => ({
    ...readLink({ a: nodes.get(a)!.name, b: nodes.get(b)!.name, at }, attributes, findings),
    directed: graph.directed,
  }));
  return { nodes: [...nodes.values()], links: linksOfEdges(edges, findings) };
}

function recognizes(text: string): boolean {
  // GML also starts with "graph", and then a square bracket. So may a table's title.
  return /^(strict\s+)?(di)?graph\b(?!\s*\[)/i.test(skipComments(text)) && text.includes('{');
}

export const dot: Format = { name: 'dot', recognizes, read };
