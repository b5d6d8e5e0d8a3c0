import { flushSync } from 'react-dom';
import { copyParts, paste } from '@/lib/topology/edit/clipboard';
import { NO_PARTS, type Drawing, type Grown, type Parts } from '@/lib/topology/edit/drawing';
import { addLink, addNode, moveNodes, removeParts } from '@/lib/topology/edit/edits';
import { importTopology } from '@/lib/topology/import';
import { boundsOf, type Point } from '@/components/map/geometry';
import { arranged, placed, placeOf, type Layout } from './arrange';
import { GRID, snapped, type DrawingGraph, type Gesture } from './drawing-graph';
import type { DrawingSession } from './drawing-session';

const COPY_STEP = 2 * GRID;

/** What can be done to a drawing as it is on show, by mouse, key or button alike. */
export class Commands {
  constructor(
    private readonly session: DrawingSession,
    private readonly drawing: Drawing,
    private readonly selection: Parts,
    private readonly graph: DrawingGraph | undefined,
  ) {}

  perform(gesture: Gesture): void {
    const { session, drawing } = this;
    if (gesture.kind === 'select') session.select(gesture.parts);
    else if (gesture.kind === 'add') this.grow(addNode(drawing, gesture.node, gesture.at));
    else if (gesture.kind === 'link') this.grow(addLink(drawing, gesture.a, gesture.b));
    else session.edit(moveNodes(drawing, gesture.names, gesture.by));
  }

  pick(parts: Parts): void {
    this.session.select(parts);
    this.graph?.reveal(this.drawing, parts);
  }

  nudge(x: number, y: number): void {
    const names = this.selection.nodes;
    if (names.length > 0) this.perform({ kind: 'move', names, by: { x: x * GRID, y: y * GRID } });
  }

  remove(): void {
    const { nodes, links } = this.selection;
    if (nodes.length + links.length === 0) return;
    this.session.edit(removeParts(this.drawing, this.selection), NO_PARTS);
  }

  arrange(layout: Layout): void {
    flushSync(() => this.session.edit(arranged(this.drawing, layout)));
    this.graph?.fit();
  }

  /** The selection as Merlin JSON. */
  copy(): string | undefined {
    if (this.selection.nodes.length === 0) return undefined;
    return JSON.stringify(copyParts(this.drawing, this.selection), null, 2);
  }

  duplicate(): void {
    if (this.selection.nodes.length === 0) return;
    this.insert(copyParts(this.drawing, this.selection), { x: 0, y: 0 });
  }

  /** Takes a topology in any format that Merlin reads, or says why not. */
  paste(text: string): string | undefined {
    const { topology, diagnostics } = importTopology(text);
    if (!topology) return diagnostics.find(({ severity }) => severity === 'error')?.message;
    const copy = placed(topology);
    const { middle } = boundsOf(copy.nodes.map(placeOf));
    const to = this.graph?.middle() ?? middle;
    const isFromHere = this.covers(copy, { x: 0, y: 0 });
    this.insert(
      copy,
      snapped(isFromHere ? { x: 0, y: 0 } : { x: to.x - middle.x, y: to.y - middle.y }),
    );
    return undefined;
  }

  /** Whether a copy at this offset would hide a node. */
  private covers(copy: Drawing, offset: Point): boolean {
    const taken = new Set(this.drawing.nodes.map(({ x, y }) => `${x} ${y}`));
    return copy.nodes.map(placeOf).some(({ x, y }) => taken.has(`${x + offset.x} ${y + offset.y}`));
  }

  private insert(copy: Drawing, wanted: Point): void {
    let offset = wanted;
    while (this.covers(copy, offset)) offset = { x: offset.x + COPY_STEP, y: offset.y + COPY_STEP };
    const grown = paste(this.drawing, copy, offset);
    flushSync(() => this.grow(grown));
    this.graph?.reveal(grown.drawing, grown.added);
  }

  private grow({ drawing, added }: Grown): void {
    this.session.edit(drawing, added);
  }
}
