/**
 * Counts what a file lists, in one pass that builds nothing. The parsers take seconds over a large
 * file, so one that is past a limit is refused before they start.
 */
import { checkDemandCount, checkSize } from '../check-draft';

/** How often the pattern's group caught each word. Its other branches pass over comments and text. */
function tally(text: string, pattern: RegExp): Record<string, number | undefined> {
  const counts: Record<string, number> = {};
  for (const [, found] of text.matchAll(pattern)) {
    const word = found?.toLowerCase();
    if (word) counts[word] = (counts[word] ?? 0) + 1;
  }
  return counts;
}

/** Two directed edges may make one link. */
const fewestLinks = (edges: number, directed: boolean): number => edges / (directed ? 2 : 1);

export function checkGmlSize(text: string): void {
  const { node = 0, edge = 0 } = tally(text, /#.*|"[^"]*"?|\b(node|edge)\s*\[/gi);
  checkSize(node, fewestLinks(edge, /\bdirected\s*["\s](true|yes|1)/i.test(text)));
}

const XML_PARTS =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:\w+:)?(node|edge|link|demand)[\s/>]/gi;

export function checkGraphmlSize(text: string): void {
  const { node = 0, edge = 0 } = tally(text, XML_PARTS);
  checkSize(node, fewestLinks(edge, /["']directed["']|\sdirected\s*=\s*["'][ty1]/i.test(text)));
}

export function checkSndlibXmlSize(text: string): void {
  const { node = 0, link = 0, demand = 0 } = tally(text, XML_PARTS);
  checkSize(node, fewestLinks(link, true));
  checkDemandCount(demand);
}

/** Of the quote that ends a string of JSON or DOT, or of the text's end. */
function closingQuote(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at;
}

/** For Merlin JSON, node-link JSON and MiniEdit, which all list objects under a key of the file. */
export function checkJsonSize(text: string): void {
  const counts = new Map<string, number>();
  let [depth, key] = [0, ''];
  for (let at = 0; at < text.length; at++) {
    const mark = text[at];
    if (mark === '"') {
      const end = closingQuote(text, at);
      if (depth === 1) key = text.slice(at + 1, end);
      at = end;
    } else if (mark === '{' || mark === '[') {
      if (++depth === 3) counts.set(key, (counts.get(key) ?? 0) + 1);
    } else if (mark === '}' || mark === ']') depth--;
  }
  const under = (...keys: string[]): number =>
    keys.reduce((sum, each) => sum + (counts.get(each) ?? 0), 0);
  const directed = /"directed"\s*:\s*true/.test(text);
  checkSize(under('nodes', 'hosts', 'switches'), fewestLinks(under('links', 'edges'), directed));
}

/** Of the > that ends one of DOT's HTML strings, or of the text's end. */
function closingAngle(text: string, opening: number): number {
  let at = opening;
  for (let depth = 1; depth > 0 && ++at < text.length;) {
    if (text[at] === '<') depth++;
    else if (text[at] === '>') depth--;
  }
  return at;
}

function* dotTokens(text: string): Generator<string> {
  const pattern = /(?:\/\/|#).*|\/\*[^]*?(?:\*\/|$)|(-[->]|["<[\]=:{;]|-?[\w.\u0080-\uffff]+)/g;
  for (let match; (match = pattern.exec(text));) {
    const { 1: token, index } = match;
    if (token === '"' || token === '<') {
      pattern.lastIndex = (token === '"' ? closingQuote : closingAngle)(text, index) + 1;
      yield text.slice(index, pattern.lastIndex);
    } else if (token) yield token;
  }
}

const DOT_KEYWORD = /^(strict|(di|sub)?graph|node|edge)$/i;
const DOT_MARK = /^(-[->]|[[\]=:{;])$/;
/** What follows these is a value, a port or the name of a graph. */
const BEFORE_NO_NODE = /^([=:]|(di|sub)?graph)$/i;

/** An edge to a group, `a -- {b c}`, counts once here. The reader counts it in full. */
export function checkDotSize(text: string): void {
  const names = new Set<string>();
  let [edges, directed, isInAttributes, last] = [0, false, false, ''];
  // A name is a node's unless = comes next.
  let name: string | undefined;
  for (const token of dotTokens(text)) {
    if (name !== undefined && token !== '=') names.add(name);
    name = undefined;
    if (token === '[' || token === ']') isInAttributes = token === '[';
    else if (isInAttributes) continue;
    else if (token === '--' || token === '->') [edges, directed] = [edges + 1, token === '->'];
    else if (!DOT_MARK.test(token) && !DOT_KEYWORD.test(token) && !BEFORE_NO_NODE.test(last)) {
      name = /^["<]/.test(token) ? token.slice(1, -1) : token;
    }
    last = token;
    checkSize(names.size, fewestLinks(edges, directed));
  }
}
