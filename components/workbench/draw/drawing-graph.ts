import cytoscape, { type Core, type EventObject, type NodeSingular } from 'cytoscape';
import edgehandles, { type EdgeHandlesInstance } from 'cytoscape-edgehandles';
import type { Drawing, Parts } from '@/lib/topology/edit/drawing';
import type { Problem } from '@/lib/topology/edit/problems';
import type { NodeKind } from '@/lib/topology/model';
import type { Point } from '@/components/map/geometry';
import { elementsOf, linkId, nodeId } from './drawing-elements';
import { drawingStyle } from './drawing-style';

cytoscape.use(edgehandles);

export type Tool = 'select' | 'link' | NodeKind;

/** What the user did on the canvas. The canvas changes only when it is shown the result. */
export type Gesture =
  | { kind: 'select'; parts: Parts }
  | { kind: 'add'; node: NodeKind; at: Point }
  | { kind: 'link'; a: string; b: string }
  | { kind: 'move'; names: string[]; by: Point };

/** The pitch of the dots, on which nodes come to rest. */
export const GRID = 20;
const PADDING = 56;
const ZOOM_PAUSE_MS = 120;

export const snapped = ({ x, y }: Point): Point => ({
  x: Math.round(x / GRID) * GRID,
  y: Math.round(y / GRID) * GRID,
});

/** A drawing on a Cytoscape canvas, which is brought up to date and not made again. */
export class DrawingGraph {
  private readonly cy: Core;
  private readonly handles: EdgeHandlesInstance;
  private tool: Tool = 'select';
  /** By id, each element as it was last shown. */
  private shown = new Map<string, string>();
  private isShowing = false;
  private isSelecting = false;
  private restyling?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly container: HTMLElement,
    private readonly readOnly: boolean,
    private readonly report: (gesture: Gesture) => void,
  ) {
    this.cy = cytoscape({ container, style: drawingStyle(1), minZoom: 0.01, maxZoom: 3 });
    this.handles = this.cy.edgehandles({ hoverDelay: 0, snapThreshold: 12, snapFrequency: 1000 });
    this.watchEdits();
    this.cy.on('select unselect', () => this.reportSelection());
    this.cy.on('mouseover', 'node, edge', ({ target }) => this.pointAt(target.isNode()));
    this.cy.on('mouseout', () => this.pointAt());
    this.cy.on('viewport', () => this.moveDots());
    this.cy.on('zoom', () => {
      clearTimeout(this.restyling);
      this.restyling = setTimeout(() => this.restyle(), ZOOM_PAUSE_MS);
    });
    this.moveDots();
  }

  show(drawing: Drawing, problems: Problem[]): void {
    const elements = elementsOf(drawing, problems);
    const before = this.shown;
    this.shown = new Map(elements.map((each) => [each.data.id!, JSON.stringify(each)]));
    const added = elements.filter(({ data }) => !before.has(data.id!));
    this.quietly(() => {
      this.cy.remove(this.cy.elements('.part').filter((each) => !this.shown.has(each.id())));
      this.cy.add(added);
      for (const { data, classes, position } of elements) {
        const id = data.id!;
        if (!before.has(id) || before.get(id) === this.shown.get(id)) continue;
        const element = this.cy.getElementById(id).data(data);
        element.classes(classes as string);
        if (position) element.position(position);
      }
    });
    // Most of it is new, as when a file has taken the topology's place.
    const isReplaced = added.length > Math.max(1, elements.length / 2);
    if (isReplaced && !this.isInView(this.cy.elements())) this.fit();
  }

  showSelection(drawing: Drawing, parts: Parts): void {
    const chosen = this.elements(drawing, parts);
    this.quietly(() => {
      this.cy.elements(':selected').difference(chosen).unselect();
      chosen.select();
      this.cy.edges('.ports').not('.error').removeClass('ports');
      if (chosen.length === 1) chosen.edges().addClass('ports');
    });
  }

  /** With any tool but `select`, a drag from a node makes a link. */
  setTool(tool: Tool): void {
    this.tool = tool;
    if (tool === 'select') this.handles.disableDrawMode();
    else this.handles.enableDrawMode();
    this.cy.autoungrabify(this.readOnly || tool !== 'select');
    this.pointAt();
  }

  /** Brings some parts into view, unless they are there already and large enough to read. */
  reveal(drawing: Drawing, parts: Parts): void {
    const chosen = this.elements(drawing, parts);
    if (chosen.empty()) return;
    const isTooSmall = chosen.length === 1 && this.cy.zoom() < 0.5;
    if (isTooSmall || !this.isInView(chosen)) this.fitTo(chosen);
  }

  fit(): void {
    if (this.shown.size > 0) this.fitTo(this.cy.elements());
  }

  zoomBy(factor: number): void {
    const renderedPosition = { x: this.cy.width() / 2, y: this.cy.height() / 2 };
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  /** The place in the drawing that is under a point of the window. */
  placeAt(clientX: number, clientY: number): Point {
    const { left, top } = this.container.getBoundingClientRect();
    const [pan, zoom] = [this.cy.pan(), this.cy.zoom()];
    return snapped({ x: (clientX - left - pan.x) / zoom, y: (clientY - top - pan.y) / zoom });
  }

  middle(): Point {
    const { x1, y1, w, h } = this.cy.extent();
    return snapped({ x: x1 + w / 2, y: y1 + h / 2 });
  }

  restyle(): void {
    this.cy.style(drawingStyle(this.cy.zoom()));
  }

  destroy(): void {
    clearTimeout(this.restyling);
    this.handles.destroy();
    this.cy.destroy();
  }

  private watchEdits(): void {
    const { cy } = this;
    // Cytoscape has not finished with a gesture when it tells of it, and would undo the selection.
    const report = (gesture: Gesture): void => void setTimeout(() => this.report(gesture));
    cy.on('tap', ({ target, position }) => {
      const { tool } = this;
      if (target !== cy || tool === 'select' || tool === 'link') return;
      report({ kind: 'add', node: tool, at: snapped(position) });
    });
    cy.on('ehcomplete', (_: EventObject, ...[a, b, preview]: NodeSingular[]) => {
      preview.remove();
      report({ kind: 'link', a: a.data('name'), b: b.data('name') });
    });
    let from: Point;
    cy.on('grabon', ({ target }) => (from = { ...target.position() }));
    cy.on('dragfreeon', (event) => {
      const held: NodeSingular = event.target;
      const moved = held.selected() ? cy.nodes(':selected') : cy.collection(held);
      const [dropped, to] = [{ ...held.position() }, snapped(held.position())];
      moved.shift({ x: to.x - dropped.x, y: to.y - dropped.y });
      const names = moved.map((node): string => node.data('name'));
      report({ kind: 'move', names, by: { x: to.x - from.x, y: to.y - from.y } });
    });
  }

  /** A box selects its parts one by one, and they make one gesture. */
  private reportSelection(): void {
    if (this.isShowing || this.isSelecting) return;
    this.isSelecting = true;
    queueMicrotask(() => {
      this.isSelecting = false;
      const chosen = this.cy.elements('.part:selected');
      const nodes = chosen.nodes().map((node): string => node.data('name'));
      const links = chosen.edges().map((edge): number => edge.data('link'));
      this.report({ kind: 'select', parts: { nodes, links } });
    });
  }

  private quietly(change: () => void): void {
    this.isShowing = true;
    this.cy.batch(change);
    this.isShowing = false;
  }

  private elements(drawing: Drawing, { nodes, links }: Parts): cytoscape.CollectionReturnValue {
    const ids = new Set([...nodes.map(nodeId), ...links.map((link) => linkId(drawing, link))]);
    return this.cy.elements().filter((element) => ids.has(element.id()));
  }

  private isInView(elements: cytoscape.Collection): boolean {
    const { x1, y1, x2, y2 } = elements.renderedBoundingBox();
    return x1 >= 0 && y1 >= 0 && x2 <= this.cy.width() && y2 <= this.cy.height();
  }

  private fitTo(elements: cytoscape.Collection): void {
    this.cy.fit(elements, PADDING);
    if (this.cy.zoom() > 1) this.cy.zoom(1).center(elements);
    // Text is blurred between two pixels.
    const { x, y } = this.cy.pan();
    this.cy.pan({ x: Math.round(x), y: Math.round(y) });
  }

  /** The frame is styled and not the container, where any change makes Cytoscape measure again. */
  private get frame(): CSSStyleDeclaration {
    return this.container.parentElement!.style;
  }

  private pointAt(isNode?: boolean): void {
    const { tool, readOnly } = this;
    if (isNode === undefined) this.frame.cursor = tool === 'select' ? '' : 'crosshair';
    else if (!isNode || readOnly) this.frame.cursor = 'pointer';
    else this.frame.cursor = tool === 'select' ? 'move' : 'alias';
  }

  private moveDots(): void {
    const { x, y } = this.cy.pan();
    const scaled = GRID * this.cy.zoom();
    // From afar only every second dot is drawn, or every fourth.
    const pitch = scaled * 2 ** Math.max(0, Math.ceil(Math.log2(14 / scaled)));
    this.frame.backgroundSize = `${pitch}px ${pitch}px`;
    this.frame.backgroundPosition = `${x - pitch / 2}px ${y - pitch / 2}px`;
  }
}
