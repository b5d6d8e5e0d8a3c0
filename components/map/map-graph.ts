import cytoscape, { type Core } from 'cytoscape';
import type { Sample } from '@/lib/api/types';
import { formatRate } from '@/lib/common/rates';
import type { BottleneckReport } from '@/lib/compiler/overload';
import type { StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';
import { formatMeasured } from '@/components/ui/format';
import { forceLayout } from './force-layout';
import { boundsOf, type Point } from './geometry';
import { labelSides } from './label-sides';
import { edgesOf, MAX_TIDIED_SIZE, placeNodes } from './layout';
import { mapStyle } from './map-style';
import type { Picked } from './marks';

/** With more links than this, their capacities would hide the map. */
const MAX_LABELLED_LINKS = 16;
/** A trickle beside the busiest link's rate, such as acknowledgements, is not drawn as load. */
const MIN_DRAWN_LOAD = 0.03;
const PADDING = 40;
const ZOOM_PAUSE_MS = 120;
const MAX_STRETCH = 1.6;

/** Spreads a small network over the room that there is, so that its text keeps its size. */
function stretch(places: Point[], { clientWidth, clientHeight }: HTMLElement): Point[] {
  const { width, height } = boundsOf(places);
  const room = Math.min((clientWidth - 4 * PADDING) / width, (clientHeight - 4 * PADDING) / height);
  const scale = room > 1 ? Math.min(room, MAX_STRETCH) : 1;
  return places.map(({ x, y }) => ({ x: x * scale, y: y * scale }));
}

/** For each link, whether no other joins the same two nodes. */
function loneLinks(topology: Topology): boolean[] {
  const pairs = edgesOf(topology).map((ends) => ends.toSorted().join());
  const counts = new Map<string, number>();
  for (const pair of pairs) counts.set(pair, (counts.get(pair) ?? 0) + 1);
  return pairs.map((pair) => counts.get(pair) === 1);
}

/** The topology on a Cytoscape canvas. Ids are made from indexes, since names may be any text. */
export class MapGraph {
  private readonly cy: Core;
  private restyling?: ReturnType<typeof setTimeout>;
  private styleKey?: string;
  /** Of a large map, which is fitted without measuring its names. */
  private readonly bounds?: ReturnType<typeof boundsOf>;
  private readonly nodeIds: Map<string, string>;

  constructor(
    container: HTMLElement,
    private readonly topology: Topology,
    onPick: (picked: Picked) => void,
  ) {
    const { nodes, links } = topology;
    const places = stretch(placeNodes(topology, forceLayout), container);
    const sides = labelSides(topology, places);
    const isLarge = nodes.length + links.length > MAX_TIDIED_SIZE;
    const isLone = isLarge ? loneLinks(topology) : [];
    if (isLarge) this.bounds = boundsOf(places);
    this.nodeIds = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
    this.cy = cytoscape({
      container,
      minZoom: 0.01,
      maxZoom: 3,
      autoungrabify: true,
      autounselectify: true,
      boxSelectionEnabled: false,
      textureOnViewport: links.length > 1000,
    });
    // Styling is most of the cost of a large map, so it is done once, for the zoom that it opens at.
    if (this.bounds) this.fit();
    this.restyle();
    this.cy.add({
      nodes: nodes.map(({ name, kind }, index) => ({
        data: { id: `n${index}`, label: name, picked: { node: name } },
        classes: [kind, sides[index]],
        position: places[index],
        pannable: true,
      })),
      edges: links.map(({ a, b }, link) => ({
        data: {
          id: `l${link}`,
          source: this.nodeIds.get(a)!,
          target: this.nodeIds.get(b)!,
          label: this.idleLabel(link),
          halo: 0,
          isLone: isLone[link],
          picked: { link },
        },
      })),
    });
    this.cy.on('tap', ({ target }) => onPick(target.data('picked') ?? {}));
    this.cy.on('mouseover', '*', () => (container.style.cursor = 'pointer'));
    this.cy.on('mouseout', '*', () => (container.style.cursor = ''));
    this.cy.on('zoom', () => {
      clearTimeout(this.restyling);
      this.restyling = setTimeout(() => this.restyle(), ZOOM_PAUSE_MS);
    });
    // Cytoscape also says "resize" when an attribute of the container changes, as the cursor does.
    const size = (): string => `${container.clientWidth} ${container.clientHeight}`;
    let fitted = size();
    this.cy.on('resize', () => {
      if (size() !== fitted) this.fit();
      fitted = size();
    });
    if (!this.bounds) this.fit();
  }

  fit(): void {
    if (this.bounds) {
      const { middle, width, height } = this.bounds;
      const [across, down] = [this.cy.width(), this.cy.height()];
      const room = Math.min((across - 2 * PADDING) / width, (down - 2 * PADDING) / height);
      const zoom = Math.max(this.cy.minZoom(), room);
      this.cy.viewport({
        zoom,
        pan: { x: across / 2 - zoom * middle.x, y: down / 2 - zoom * middle.y },
      });
    } else this.cy.fit(undefined, PADDING);
    if (this.cy.zoom() > 1) this.cy.zoom(1).center();
    // Clear of the legend.
    this.cy.panBy({ x: 0, y: -PADDING / 4 });
  }

  zoomBy(factor: number): void {
    const renderedPosition = { x: this.cy.width() / 2, y: this.cy.height() / 2 };
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  restyle(): void {
    const style = mapStyle(this.cy.zoom());
    const key = JSON.stringify(style);
    if (key !== this.styleKey) this.cy.style(style);
    this.styleKey = key;
  }

  /** Tints every link that the statement uses, and draws the chosen pair's route boldly. */
  showStatement(view: StatementView | undefined): void {
    this.cy.batch(() => {
      this.cy.remove('.placement');
      this.cy.elements('.used, .route').removeClass('used route ab ba');
      for (const { link } of view?.links ?? []) this.link(link).addClass('used');
      const route = view?.selected?.route;
      if (!route) return;
      route.links.forEach((link, hop) => {
        const direction = this.topology.links[link].a === route.path[hop] ? 'ab' : 'ba';
        this.link(link).addClass(`route ${direction}`);
      });
      for (const name of new Set(route.path)) {
        const { x, y } = this.node(name).addClass('route').position();
        const functions = route.functions.filter(({ at }) => at === name);
        if (functions.length === 0) continue;
        const label = functions.map((placed) => placed.name).join(' → ');
        this.cy.add({ classes: 'placement', data: { label }, position: { x, y: y - 29 } });
      }
    });
  }

  /** Dashes the links that are too small, with an arrow for the direction and their capacity. */
  showBottleneck(links: BottleneckReport['links'] = []): void {
    this.cy.batch(() => {
      this.cy.elements('.bottleneck').removeClass('bottleneck full-ab full-ba');
      for (const { link, from } of links) {
        const { a, capacityBps, halfDuplex } = this.topology.links[link];
        const directions = halfDuplex ? 'full-ab full-ba' : a === from ? 'full-ab' : 'full-ba';
        const limit = links.length > MAX_LABELLED_LINKS ? '' : formatRate(capacityBps);
        this.link(link).data({ limit }).addClass(`bottleneck ${directions}`);
      }
    });
  }

  showDown(links: number[] = []): void {
    this.cy.batch(() => {
      this.cy.elements('.down').removeClass('down');
      for (const link of links) this.link(link).addClass('down');
    });
  }

  /** Each link shows the busier of its two directions. */
  showLoad(rates: Sample['links'] | undefined): void {
    const loads = rates?.map(({ abBps, baBps }) => Math.max(abBps ?? 0, baBps ?? 0)) ?? [];
    const busiest = loads.reduce((most, bps) => Math.max(most, bps), 0);
    this.cy.batch(() => {
      this.topology.links.forEach(({ capacityBps }, link) => {
        const bps = loads[link] ?? 0;
        const share = Math.min(1, bps / capacityBps);
        const loaded = bps > MIN_DRAWN_LOAD * busiest;
        const label = loaded ? formatMeasured(bps) : busiest > 0 ? '' : this.idleLabel(link);
        const halo = loaded ? 2.5 + 7 * share : 0;
        const edge = this.link(link);
        if (edge.data('label') !== label || edge.data('halo') !== halo) edge.data({ label, halo });
      });
    });
  }

  showPicked({ node, link }: Picked): void {
    this.cy.elements('.picked').removeClass('picked');
    if (node !== undefined) this.node(node).addClass('picked');
    if (link !== undefined) this.link(link).addClass('picked');
  }

  destroy(): void {
    clearTimeout(this.restyling);
    // A resize that was put off may still be told of.
    this.cy.off('resize');
    this.cy.destroy();
  }

  private idleLabel(link: number): string {
    const { links } = this.topology;
    return links.length > MAX_LABELLED_LINKS ? '' : formatRate(links[link].capacityBps);
  }

  private node(name: string): cytoscape.CollectionReturnValue {
    return this.cy.getElementById(this.nodeIds.get(name) ?? '');
  }

  private link(index: number): cytoscape.CollectionReturnValue {
    return this.cy.getElementById(`l${index}`);
  }
}
