import type { NodeKind } from '../../model';
import type { Drawing } from '../drawing';
import { addLink, addNode } from '../edits';

export const EMPTY: Drawing = { version: 1, nodes: [], links: [] };

const KINDS: Record<string, NodeKind> = { s: 'switch', h: 'host', m: 'middlebox' };

/** Draws `h1-s1 h2-s1 h3` edit by edit. The nodes of each kind must first come in their order. */
export function draw(sketch: string) {
  let drawing = EMPTY;
  for (const names of sketch.split(' ').map((part) => part.split('-'))) {
    for (const name of names) {
      if (drawing.nodes.some((node) => node.name === name)) continue;
      drawing = addNode(drawing, KINDS[name[0]], { x: 0, y: 0 }).drawing;
    }
    if (names.length === 2) drawing = addLink(drawing, names[0], names[1]).drawing;
  }
  return drawing;
}
