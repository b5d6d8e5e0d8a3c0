import { flushSync } from 'react-dom';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { copyParts, paste, replacements } from '@/lib/topology/edit/clipboard';
import { NO_PARTS, type Drawing, type Grown, type Parts } from '@/lib/topology/edit/drawing';
import { addLink, addNode, moveNodes, removeParts } from '@/lib/topology/edit/edits';
import type { NodeKind } from '@/lib/topology/model';
import { boundsOf, distance, type Point } from '@/components/map/geometry';
import { placeOf, withPlacesOf } from './arrange';
import { GRID, snapped, type DrawingGraph, type Gesture } from './drawing-graph';
import type { DrawingSession } from './drawing-session';

const COPY_STEP = 2 * GRID;
const ADD_STEP = 4 * GRID;
const HERE: Point = { x: 0, y: 0 };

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

  /** Adds a node with no mouse: at the first clear spot from the middle rightward. */
  add(kind: NodeKind): void {
    const at = this.graph?.middle() ?? { ...HERE };
    const places = this.drawing.nodes.map(placeOf);
    while (places.some((place) => distance(place, at) < ADD_STEP)) at.x += GRID;
    this.growInView(addNode(this.drawing, kind, at));
  }

  fit(): void {
    this.graph?.fit();
  }

  moveAsIn(arranged: Drawing): void {
    flushSync(() => this.session.edit(withPlacesOf(this.drawing, arranged)));
    this.fit();
  }

  /** The selection as Merlin JSON. */
  copy(): string | undefined {
    if (this.selection.nodes.length === 0) return undefined;
    return JSON.stringify(copyParts(this.drawing, this.selection), null, 2);
  }

  duplicate(): void {
    if (this.selection.nodes.length === 0) return;
    this.insert(copyParts(this.drawing, this.selection), HERE);
  }

  /** Adds a topology whose nodes have places, and says what it could not keep. */
  paste(copy: Drawing): Diagnostic[] {
    const own = new Map(this.drawing.nodes.map(({ name, x, y }) => [name, `${x} ${y}`]));
    if (copy.nodes.every(({ name, x, y }) => own.get(name) === `${x} ${y}`)) {
      // It goes beside its original, and is bound to get new names.
      this.insert(copy, HERE);
      return [];
    }
    const { middle } = boundsOf(copy.nodes.map(placeOf));
    const to = this.graph?.middle() ?? middle;
    return replacements(
      copy,
      this.insert(copy, snapped({ x: to.x - middle.x, y: to.y - middle.y })),
    );
  }

  /** Whether a copy at this offset would hide a node. */
  private covers(copy: Drawing, offset: Point): boolean {
    const taken = new Set(this.drawing.nodes.map(({ x, y }) => `${x} ${y}`));
    return copy.nodes.map(placeOf).some(({ x, y }) => taken.has(`${x + offset.x} ${y + offset.y}`));
  }

  private insert(copy: Drawing, wanted: Point): Drawing {
    let offset = wanted;
    while (this.covers(copy, offset)) offset = { x: offset.x + COPY_STEP, y: offset.y + COPY_STEP };
    const grown = paste(this.drawing, copy, offset);
    this.growInView(grown);
    return grown.drawing;
  }

  private growInView(grown: Grown): void {
    flushSync(() => this.grow(grown));
    this.graph?.reveal(grown.drawing, grown.added);
  }

  private grow({ drawing, added }: Grown): void {
    this.session.edit(drawing, added);
  }
}
