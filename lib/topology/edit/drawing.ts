import type { Topology } from '../model';

/**
 * A topology that is being edited. Its names are unique and its links end at its nodes, but it may
 * break the other rules: addresses and ports can repeat. Edits return a new one.
 */
export type Drawing = Topology;

/** Some nodes by name, and some links by index. */
export interface Parts {
  nodes: string[];
  links: number[];
}

/** A drawing after an edit, and what the edit added to it. */
export interface Grown {
  drawing: Drawing;
  added: Parts;
}

export interface Place {
  x: number;
  y: number;
}

export const NO_PARTS: Parts = { nodes: [], links: [] };

export function allParts({ nodes, links }: Drawing): Parts {
  return { nodes: nodes.map(({ name }) => name), links: [...links.keys()] };
}

export function countParts({ nodes, links }: Parts): number {
  return nodes.length + links.length;
}
