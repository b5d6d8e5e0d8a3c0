import type { Core } from 'cytoscape';
import type { Topology } from '@/lib/topology/model';
import { Frame } from './frame';
import type { Point } from './geometry';
import { gesturesOnly } from './gestures';
import { busyLanes, type Lane } from './lanes';
import type { Marks, Picked } from './marks';
import { Brush, themeColors } from './paint/brush';
import { paintMap } from './paint/paint-map';
import { fittedView, MIN_ZOOM, sceneOf, type Scene } from './scene';

/** With more links than this, a gesture moves the last picture, which is painted again at a pause. */
const MAX_LINKS_PAINTED_MOVING = 1500;
const PAUSE_MS = 120;

export interface Hover extends Picked {
  /** Where the pointer is, from the map's corner. */
  at: Point;
}

interface MapEvents {
  onPick(picked: Picked): void;
  onHover(hover: Hover | undefined): void;
}

/**
 * The topology on a canvas. Cytoscape gives it the gestures that the drawing editor has, but holds
 * no elements: styling those of a large map takes it most of a second.
 */
export class MapGraph {
  private readonly cy: Core;
  private readonly scene: Scene;
  private readonly resizes: ResizeObserver;
  private readonly listeners = new AbortController();
  private colors = themeColors();
  private marks: Marks = {};
  private lanes: Lane[] = [];
  private hovered: Picked = {};
  private painted?: Frame;
  private nextFrame?: number;
  private pause?: ReturnType<typeof setTimeout>;
  /** Until the user moves the map, it follows the size of its pane. */
  private isFitted = true;

  constructor(
    private readonly surface: HTMLElement,
    private readonly canvas: HTMLCanvasElement,
    topology: Topology,
    places: Point[],
    private readonly events: MapEvents,
  ) {
    this.scene = sceneOf(topology, places);
    this.cy = gesturesOnly({
      container: surface,
      minZoom: MIN_ZOOM,
      maxZoom: 4,
      boxSelectionEnabled: false,
      // Its own canvases stay empty.
      pixelRatio: 0.01,
    });
    this.cy.on('tap', ({ renderedPosition }) =>
      events.onPick(this.frame().partAt(renderedPosition)),
    );
    this.cy.on('viewport', () => this.moved());
    const { signal } = this.listeners;
    surface.addEventListener('pointermove', (event) => this.pointAt(event), { signal });
    surface.addEventListener('pointerleave', () => this.hover(undefined), { signal });
    // It also reports the first size, and so paints the first picture.
    this.resizes = new ResizeObserver(() => {
      if (surface.clientWidth === 0) return;
      if (this.isFitted) this.fit();
      this.paint();
    });
    this.resizes.observe(surface);
  }

  fit(): void {
    this.cy.viewport(fittedView(this.scene, this.surface.clientWidth, this.surface.clientHeight));
    this.isFitted = true;
  }

  zoomBy(factor: number): void {
    const renderedPosition = { x: this.surface.clientWidth / 2, y: this.surface.clientHeight / 2 };
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  panBy(offset: Point): void {
    this.cy.panBy(offset);
  }

  recolor(): void {
    this.colors = themeColors();
    this.paintSoon();
  }

  show(marks: Marks): void {
    const isNewPick = marks.node !== this.marks.node || marks.link !== this.marks.link;
    this.marks = marks;
    this.lanes = busyLanes(this.scene.topology, marks);
    if (isNewPick && !this.isFitted) this.reveal(marks);
    this.paintSoon();
  }

  destroy(): void {
    clearTimeout(this.pause);
    cancelAnimationFrame(this.nextFrame ?? 0);
    this.resizes.disconnect();
    this.listeners.abort();
    this.cy.destroy();
  }

  private frame(): Frame {
    const view = { zoom: this.cy.zoom(), pan: { ...this.cy.pan() } };
    return new Frame(this.scene, view, this.surface.clientWidth, this.surface.clientHeight);
  }

  /** Brings a part that was picked in another pane into sight. */
  private reveal({ node, link }: Picked): void {
    const frame = this.frame();
    const wire = frame.wires[link ?? -1];
    const point = wire?.at(0.5) ?? frame.points[this.scene.indexOf.get(node ?? '') ?? -1];
    if (!point || frame.shows(wire?.from ?? point, wire?.to, 0)) return;
    this.panBy({ x: frame.width / 2 - point.x, y: frame.height / 2 - point.y });
  }

  private pointAt({ clientX, clientY, buttons }: PointerEvent): void {
    if (buttons !== 0 || !this.painted || this.pause) return;
    const { left, top } = this.surface.getBoundingClientRect();
    const at = { x: clientX - left, y: clientY - top };
    const part = this.painted.partAt(at);
    this.hover(part.node === undefined && part.link === undefined ? undefined : { ...part, at });
  }

  private hover(hover: Hover | undefined): void {
    if (hover?.node === this.hovered.node && hover?.link === this.hovered.link) return;
    this.hovered = hover ?? {};
    this.events.onHover(hover);
    if (!this.isHeavy()) this.paintSoon();
  }

  private isHeavy(): boolean {
    return this.scene.edges.length > MAX_LINKS_PAINTED_MOVING;
  }

  private moved(): void {
    this.isFitted = false;
    this.hover(undefined);
    if (!this.isHeavy() || !this.painted) return this.paintSoon();
    const { zoom, pan } = this.painted.view;
    const scale = this.cy.zoom() / zoom;
    const [x, y] = [this.cy.pan().x - scale * pan.x, this.cy.pan().y - scale * pan.y];
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.paint(), PAUSE_MS);
  }

  private paintSoon(): void {
    if (this.painted && !this.pause) this.nextFrame ??= requestAnimationFrame(() => this.paint());
  }

  private paint(): void {
    clearTimeout(this.pause);
    cancelAnimationFrame(this.nextFrame ?? 0);
    this.pause = this.nextFrame = undefined;
    if (this.surface.clientWidth === 0) return;
    const { canvas } = this;
    const frame = (this.painted = this.frame());
    const [width, height] = [frame.width, frame.height].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    canvas.style.transform = '';
    const context = canvas.getContext('2d')!;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, frame.width, frame.height);
    paintMap(new Brush(context, frame, this.colors), this.marks, this.lanes, this.hovered);
  }
}
