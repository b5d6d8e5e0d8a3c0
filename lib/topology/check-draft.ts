import { MAX_RATE_BPS, formatRate } from '@/lib/common/rates';
import type { Draft, DraftLink, DraftNode } from './draft';
import { Refusal, quote, quoteLink, type Findings } from './findings';
import { MAX_DEMANDS, MAX_NAME_LENGTH } from './limits';
import { MAX_LINKS, MAX_NODES } from './model';

/** Postgres stores neither NUL nor half of a surrogate pair. */
export const UNSTORABLE = /[\0\p{Surrogate}]/u;

export function checkSize(nodeCount: number, linkCount: number): void {
  const refuse = (limit: number, things: string): never => {
    throw new Refusal(
      `a topology may have at most ${limit.toLocaleString('en')} ${things}, and this one has more`,
    );
  };
  if (nodeCount > MAX_NODES) refuse(MAX_NODES, 'nodes');
  if (linkCount > MAX_LINKS) refuse(MAX_LINKS, 'links');
}

export function checkDemandCount(count: number): void {
  if (count <= MAX_DEMANDS) return;
  throw new Refusal(
    `a file may have at most ${MAX_DEMANDS.toLocaleString('en')} demands, and this one has more`,
  );
}

function checkNode({ name, label = '', functions = [], at }: DraftNode, findings: Findings): void {
  if ([name, ...functions].some((text) => text === '' || text.length > MAX_NAME_LENGTH)) {
    findings.error(
      `node ${quote(name)}: names of nodes and functions need 1 to ${MAX_NAME_LENGTH} characters`,
      at,
    );
  }
  if ([name, label, ...functions].some((text) => UNSTORABLE.test(text))) {
    findings.error(`node ${quote(name)} holds a NUL or a broken character; remove it`, at);
  }
}

function checkLink(link: DraftLink, names: Set<string>, findings: Findings): void {
  const fault = (cause: string): void =>
    findings.error(`link ${quoteLink(link)} ${cause}`, link.at);
  for (const end of new Set([link.a, link.b])) {
    if (!names.has(end)) fault(`ends at ${quote(end)}, which is not among the nodes`);
  }
  if (link.a === link.b) fault('joins a node to itself; remove it');
  const bps = link.capacityBps;
  if (bps !== undefined && !(Number.isInteger(bps) && bps >= 1 && bps <= MAX_RATE_BPS)) {
    fault(
      `has a capacity of ${bps} bit/s\nuse a whole number from 1 bps to ${formatRate(MAX_RATE_BPS)}`,
    );
  }
}

/** Checks names and link ends. Ports and addresses are checked as they are assigned. */
export function checkDraft({ nodes, links }: Draft, findings: Findings): void {
  checkSize(nodes.length, links.length);
  if (nodes.length === 0) findings.error('this topology has no nodes');
  const names = new Set<string>();
  for (const node of nodes) {
    checkNode(node, findings);
    if (names.has(node.name)) {
      findings.error(`two nodes are named ${quote(node.name)}; rename one`, node.at);
    }
    names.add(node.name);
  }
  for (const link of links) checkLink(link, names, findings);
}
