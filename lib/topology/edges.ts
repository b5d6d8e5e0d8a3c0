import { groupBy } from '@/lib/common/maps';
import type { DraftLink } from './draft';
import { quote, quoteLink, type Findings } from './findings';
import { MAX_PORT } from './model';
import { LINK_ENDS, PortBook, isPort } from './ports';

/** An edge of a general graph, which may be just one direction of a link. */
export interface Edge extends DraftLink {
  directed: boolean;
}

type Signature = (edge: Edge, reversed: boolean) => unknown[];

const byEnds: Signature = ({ a, b }, reversed) => (reversed ? [b, a] : [a, b]);
const byPorts: Signature = (edge, reversed) => [
  byEnds(edge, reversed),
  reversed ? [edge.bPort, edge.aPort] : [edge.aPort, edge.bPort],
];
const byCapacity: Signature = (edge, reversed) => [byPorts(edge, reversed), edge.capacityBps];

function absorb(edge: Edge, reverse: Edge, findings: Findings): void {
  const capacities = [edge.capacityBps, reverse.capacityBps].filter((bps) => bps !== undefined);
  if (new Set(capacities).size > 1) {
    const message = 'links whose two directions differ in capacity were given the lower one';
    findings.assume(message, quoteLink(edge), edge.at);
  }
  edge.directed = false;
  edge.capacityBps = capacities.length > 0 ? Math.min(...capacities) : undefined;
  edge.halfDuplex ||= reverse.halfDuplex;
  // Where the directions disagree, each knows best the port that it leaves by.
  edge.aPort ??= reverse.bPort;
  edge.bPort = reverse.aPort ?? edge.bPort;
  findings.assume('pairs of opposite edges were read as one link each', quoteLink(edge), edge.at);
}

function pairOpposites(edges: Edge[], signature: Signature, findings: Findings): Edge[] {
  const waiting = new Map<string, Edge[]>();
  return edges.filter((edge) => {
    if (!edge.directed) return true;
    const opposite = waiting.get(JSON.stringify(signature(edge, true)))?.pop();
    if (opposite) {
      absorb(opposite, edge, findings);
      return false;
    }
    const key = JSON.stringify(signature(edge, false));
    if (!waiting.get(key)?.push(edge)) waiting.set(key, [edge]);
    return true;
  });
}

/** Other tools count ports from 0, or give them all one number. Those are left to be assigned. */
function releaseUnusablePorts(links: DraftLink[], findings: Findings): void {
  const book = new PortBook();
  for (const link of links) {
    for (const [end, key] of LINK_ENDS) {
      const port = link[key];
      if (port === undefined || (isPort(port) && book.claim(link[end], port))) continue;
      const cause = isPort(port) ? 'that a node repeats' : `outside 1 to ${MAX_PORT}`;
      findings.assume(`ports ${cause} were renumbered`, `${port} of ${quote(link[end])}`, link.at);
      link[key] = undefined;
    }
  }
}

/** Turns a graph's edges into two-way links. Parallel edges stay separate links. */
export function linksOfEdges(edges: Edge[], findings: Findings): DraftLink[] {
  let links = edges.filter(({ a, b, at }) => {
    if (a === b) findings.assume('edges from a node to itself were left out', quote(a), at);
    return a !== b;
  });
  // The closest matches pair first, so that parallel links are not crossed.
  for (const signature of [byCapacity, byPorts, byEnds]) {
    links = pairOpposites(links, signature, findings);
  }
  for (const link of links.filter(({ directed }) => directed)) {
    findings.assume('one-way edges were read as two-way links', quoteLink(link), link.at);
  }
  releaseUnusablePorts(links, findings);
  return links;
}

/**
 * For a list that does not say whether it is directed. It is, if it has each pair as often one way
 * as the other.
 */
export function linksOfList(links: DraftLink[], findings: Findings): DraftLink[] {
  const counts = groupBy(links, ({ a, b }) => `${a}\0${b}`);
  const opposites = ({ a, b }: DraftLink): number => counts.get(`${b}\0${a}`)?.length ?? 0;
  const directed = [...counts.values()].every((same) => same.length === opposites(same[0]));
  for (const link of directed ? [] : links) {
    if (link.a >= link.b || opposites(link) === 0) continue;
    const message = 'only some pairs are listed both ways, so those were read as parallel links';
    findings.assume(message, quoteLink(link), link.at);
  }
  return linksOfEdges(
    links.map((link) => ({ ...link, directed })),
    findings,
  );
}
