import { formatRate } from '@/lib/common/rates';
import type { NodeKind, Topology } from '@/lib/topology/model';
import { boundsOf, distance, type Point } from '@/components/map/geometry';
import { labelSides, type Side } from '@/components/map/label-sides';
import { edgesOf } from '@/components/map/layout';
import { bowsOf, MAX_LABELLED_LINKS } from '@/components/map/scene';

export type Palette = Record<'panel' | 'wire' | 'muted' | 'ink', string>;

export interface MapPicture {
  svg: string;
  width: number;
  height: number;
}

const MARGIN = 32;
const LETTER_WIDTH = 7.5;
const PARALLEL_STEP = 30;

/** Where a name starts from its node, and the share of its width that lies left of there. */
const LABELS: Record<Side, { dx: number; dy: number; anchor: string; before: number }> = {
  below: { dx: 0, dy: 28, anchor: 'middle', before: 0.5 },
  above: { dx: 0, dy: -20, anchor: 'middle', before: 0.5 },
  right: { dx: 19, dy: 4, anchor: 'start', before: 0 },
  left: { dx: -19, dy: 4, anchor: 'end', before: 1 },
};

const round = (value: number): number => Math.round(value * 10) / 10;
const pair = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;

/** XML has no way at all to write most control characters. */
function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function shape(kind: NodeKind, place: Point, { muted }: Palette): string {
  const at = `transform="translate(${pair(place)})"`;
  if (kind === 'host') return `<circle ${at} r="8"/>`;
  if (kind === 'middlebox') return `<path ${at} d="M0-13 13 0 0 13-13 0Z"/>`;
  return `<rect ${at} x="-10" y="-10" width="20" height="20" rx="5" fill="${muted}"/>`;
}

/** Each link's path and its middle. Parallel links bow apart. */
function curves(topology: Topology, places: Point[]): { d: string; middle: Point }[] {
  const edges = edgesOf(topology).map((ends) => ends.sort((a, b) => a - b));
  return bowsOf(edges).map((offset, link) => {
    const [from, to] = edges[link].map((end) => places[end]);
    const bow = (offset * PARALLEL_STEP) / (distance(from, to) || 1);
    const aside = (share: number): Point => ({
      x: (from.x + to.x) / 2 - share * bow * (to.y - from.y),
      y: (from.y + to.y) / 2 + share * bow * (to.x - from.x),
    });
    const rest = offset === 0 ? 'L' : `Q${pair(aside(1))} `;
    return { d: `M${pair(from)}${rest}${pair(to)}`, middle: aside(0.5) };
  });
}

/** The whole map as a drawing that stands alone. Every name is in it once, in full, as text. */
export function mapSvg(
  title: string,
  topology: Topology,
  places: Point[],
  palette: Palette,
): MapPicture {
  const { nodes, links } = topology;
  const { panel, wire, muted, ink } = palette;
  const sides = labelSides(topology, places);
  const wires = curves(topology, places);
  const labels = nodes.map(({ name, kind }, node) => {
    const { dx, dy, anchor, before } = LABELS[sides[node]];
    const [x, y, width] = [places[node].x + dx, places[node].y + dy, name.length * LETTER_WIDTH];
    const look = kind === 'host' ? `font-size="11" fill="${muted}"` : `fill="${ink}"`;
    return {
      ends: [-before, 1 - before].map((share) => ({ x: x + share * width, y })),
      text: `<text x="${round(x)}" y="${round(y)}" text-anchor="${anchor}" ${look}>${escapeText(name)}</text>`,
    };
  });
  const capacities = (links.length > MAX_LABELLED_LINKS ? [] : wires).map(
    ({ middle: { x, y } }, link) =>
      `<text x="${round(x)}" y="${round(y + 3.5)}" text-anchor="middle" font-size="10" fill="${muted}">${formatRate(links[link].capacityBps)}</text>`,
  );

  const bounds = boundsOf([
    ...places,
    ...labels.flatMap(({ ends }) => ends),
    ...wires.map(({ middle }) => middle),
  ]);
  const [width, height] = [bounds.width, bounds.height].map((size) => Math.ceil(size + 2 * MARGIN));
  const corner = pair({ x: width / 2 - bounds.middle.x, y: height / 2 - bounds.middle.y });
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${escapeText(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="${panel}"/>`,
    `<g id="links" transform="translate(${corner})" fill="none" stroke="${wire}" stroke-width="1.5">`,
    ...wires.map(({ d }) => `<path d="${d}"/>`),
    '</g>',
    `<g id="nodes" transform="translate(${corner})" fill="${panel}" stroke="${muted}" stroke-width="2">`,
    ...nodes.map(({ kind }, node) => shape(kind, places[node], palette)),
    '</g>',
    `<g id="names" transform="translate(${corner})" font-family="Inter, Helvetica, Arial, sans-serif" font-size="12" stroke="${panel}" stroke-width="4" stroke-linejoin="round" paint-order="stroke">`,
    ...capacities,
    ...labels.map(({ text }) => text),
    '</g>',
    '</svg>\n',
  ].join('\n');
  return { svg, width, height };
}
