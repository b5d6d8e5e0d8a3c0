import type { Product } from './product';

/** The message with which the product refused an input, or undefined if it took it. */
export type Refusal = string | undefined;

export interface Limit {
  /** With `most`, a row of docs/limits.md, unless it is `statedIn` another page. */
  what: string;
  most: number;
  statedIn?: string;
  /** Tells apart several ways to meet one limit. */
  by?: string;
  /** Gives the product an input of this size. */
  attempt(size: number, product: Product): Promise<Refusal>;
  /** Where a size is not what the limit counts: one that is taken, and a close one that is not. */
  edge?: [under: number, past: number];
  /** The size that is far over. It is ten times the limit unless given. */
  far?: number;
  /** What a refusal must say. It is the limit's figure unless given. */
  says?: string;
  needsLab?: boolean;
  /** Whether `npm test` tries it too. */
  isCheap?: true;
}

export const times = <T>(length: number, make: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => make(index));

/** Fills a text up to a length with short comment lines. */
export function padded(text: string, length: number, comment = '#'): string {
  return `${text}\n`.padEnd(length, `${comment} ${'.'.repeat(70)}\n`);
}

export function addressOf(index: number): string {
  return `10.${index >> 16}.${(index >> 8) & 255}.${index & 255}`;
}

/** Merlin JSON. A name that starts with h is a host's. */
export function topologyOf(pairs: [string, string][]): object {
  const nodes = [...new Set(pairs.flat())].map((name) => ({
    name,
    kind: name.startsWith('h') ? 'host' : 'switch',
  }));
  const links = pairs.map(([a, b]) => ({ a, b, capacityBps: 1e9 }));
  return { version: 1, nodes, links };
}

export const star = (hosts: number): object =>
  topologyOf(times(hosts, (index) => [`h${index + 1}`, 's1']));

/** From h1 to h2 over this many switches. */
export function line(switches: number): object {
  const stops = ['h1', ...times(switches, (index) => `s${index + 1}`), 'h2'];
  return topologyOf(times(switches + 1, (index) => [stops[index], stops[index + 1]]));
}

/** A ring of numbered nodes, and then chords that grow longer, so that no link repeats another. */
export function mesh(nodes: number, links: number): [number, number][] {
  return times(links, (index) => [index % nodes, (index + 1 + Math.floor(index / nodes)) % nodes]);
}
