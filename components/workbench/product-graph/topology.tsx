import { useMemo, type ReactNode } from 'react';
import { plural } from '@/components/ui/format';
import type { Point } from '@/components/map/geometry';
import { NodeShape } from '@/components/map/node-glyph';
import { Arrow, fading, HALO, Ring } from './arrow';
import { curveBetween, LETTER_WIDTH, shorten } from './geometry';
import type { Part } from './marks';
import { Picture } from './picture';
import { layOutTopology } from './topology-layout';
import type { Marking } from './use-marking';

const MARGIN = { x: 34, y: 24 };
const LONGEST_LINK = 90;
const LETTERS = 11;
const LABEL_HEIGHT = 12;

interface TopologyProps {
  marking: Marking;
  width: number;
  height: number;
}

function fit(points: Point[], size: Record<keyof Point, number>): Point[] {
  const along = (axis: keyof Point): number[] => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const scale = Math.min(LONGEST_LINK, (size[axis] - 2 * MARGIN[axis]) / (high - low || 1));
    return values.map((value) => size[axis] / 2 + scale * (value - (low + high) / 2));
  };
  const ys = along('y');
  return along('x').map((x, index) => ({ x, y: ys[index] }));
}

/** How far below its node each name goes: on the outer side if there is room, or else the other, or nowhere. */
function placeLabels(places: Point[], names: string[], height: number): (number | undefined)[] {
  const taken = places.map((place) => ({ ...place, width: 10 }));
  return places.map(({ x, y }, index) => {
    const width = LETTER_WIDTH * names[index].length;
    const isFree = (offset: number): boolean =>
      taken.every(
        (box) =>
          Math.abs(box.x - x) > (box.width + width) / 2 ||
          Math.abs(box.y - y - offset) >= LABEL_HEIGHT,
      );
    const offset = (y < height / 2 - 4 ? [-15, 15] : [15, -15]).find(isFree);
    if (offset !== undefined) taken.push({ x, y: y + offset, width });
    return offset;
  });
}

/** The locations that the product has columns for, and the links between them. */
export function Topology({ marking, width, height }: TopologyProps): ReactNode {
  const { graph, lookOf, standFor } = marking;
  const { locations, links } = graph;
  const points = useMemo(() => layOutTopology(graph), [graph]);
  const { places, names, offsets } = useMemo(() => {
    const places = fit(points, { x: width, y: height });
    const names = locations.map(({ name }) => shorten(name, LETTERS));
    return { places, names, offsets: placeLabels(places, names, height) };
  }, [points, locations, width, height]);
  const placeOf = new Map(locations.map(({ name }, index) => [name, places[index]]));
  const isChosen = (link: number): number => Number(lookOf('links', link).chosen);

  return (
    <Picture
      title="Topology"
      summary={`${plural(locations.length, 'location')} and ${plural(links.length, 'link')}`}
      {...{ width, height, marking }}
      stops={[
        ...locations.map((_, index): Part => ({ kind: 'locations', index })),
        ...links.map((_, index): Part => ({ kind: 'links', index })),
      ]}
    >
      {[...links.keys()]
        .sort((one, other) => isChosen(one) - isChosen(other))
        .map((index) => (
          <Arrow
            key={index}
            twoWay
            curve={curveBetween(placeOf.get(links[index].a)!, placeOf.get(links[index].b)!, 0, 0)}
            look={lookOf('links', index)}
            {...standFor('links', index)}
          />
        ))}
      {locations.map(({ kind }, index) => {
        const look = lookOf('locations', index);
        const isPointedAt = marking.part?.kind === 'locations' && look.marked;
        const offset = offsets[index] ?? (isPointedAt ? 15 : undefined);
        return (
          <g
            key={index}
            transform={`translate(${places[index].x} ${places[index].y})`}
            strokeWidth="1.4"
            className={fading(look)}
            {...standFor('locations', index)}
          >
            <Ring radius={9.5} look={look} />
            <NodeShape kind={kind} />
            {offset !== undefined && (
              <text
                y={offset}
                textAnchor="middle"
                className={`${HALO} ${look.chosen ? 'fill-ink font-medium' : 'fill-muted'}`}
              >
                {names[index]}
              </text>
            )}
          </g>
        );
      })}
    </Picture>
  );
}
