import type { ReactNode } from 'react';
import { groupBy } from '@/lib/common/maps';
import type { ProductGraphView } from '@/lib/pipeline/views';
import type { Point } from '@/components/map/geometry';
import { clamp } from '@/lib/common/clamp';
import { Arrow, ArrowLabel, fading, Ring } from './arrow';
import { RowBands } from './automaton';
import {
  chosenVertices,
  curveBetween,
  LETTER_WIDTH,
  shorten,
  type Curve,
  type Rows,
} from './geometry';
import { nameOfVertex, type Part } from './marks';
import { Picture } from './picture';
import type { Look, Marking } from './use-marking';

/** The room for s on the left, and for t on the right. */
const ENDS = { left: 72, right: 44 };
const RADIUS = 5;

interface ProductProps {
  marking: Marking;
  rows: Rows;
  /** The picture outgrows it sooner than become too small to read. */
  room: number;
}

function End({ at, name, look }: { at: Point; name: string; look: Look }): ReactNode {
  return (
    <g transform={`translate(${at.x} ${at.y})`} className={fading(look)}>
      <circle r="8" className="fill-accent" />
      <text textAnchor="middle" y="-0.5" className="fill-accent-ink font-semibold">
        {name}
      </text>
    </g>
  );
}

/**
 * The edges that are drawn as one line: those of parallel links and, unless either is chosen, those
 * that cross a link in both directions. The chosen come last, to lie on top.
 */
function linesOf({ edges, chosen }: ProductGraphView): number[][] {
  const onPath = new Set(chosen);
  const taken = new Set(chosen.map((edge) => `${edges[edge].from} ${edges[edge].to}`));
  const others = [...edges.keys()].filter(
    (edge) => !onPath.has(edge) && !taken.has(`${edges[edge].from} ${edges[edge].to}`),
  );
  const lines = groupBy(others, (edge) => {
    const { from, to, function: applied } = edges[edge];
    return applied === undefined ? [from, to].sort().join() : `${from} ${to} applied`;
  });
  return [...lines.values(), ...[...onPath].map((edge) => [edge])];
}

/** A row for each state of the automaton and a column for each location, as in the paper. */
export function Product({ marking, rows, room }: ProductProps): ReactNode {
  const { graph, lookOf, standFor } = marking;
  const { locations, states, vertices, edges } = graph;
  const columnWidth = clamp((room - ENDS.left - ENDS.right) / locations.length, 44, 200);
  const width = Math.max(room, Math.floor(ENDS.left + columnWidth * locations.length + ENDS.right));
  const columnX = (column: number): number => ENDS.left + columnWidth * (column + 0.5);
  const columns = new Map(locations.map(({ name }, column) => [name, column]));
  const columnOf = (vertex: number): number => columns.get(vertices[vertex].location)!;
  const places = vertices.map(({ state }, vertex) => ({
    x: columnX(columnOf(vertex)),
    y: rows.y(state),
  }));
  const letters = Math.floor(columnWidth / LETTER_WIDTH) - 1;
  const isStaggered = locations.some(({ name }) => name.length > letters);

  const path = chosenVertices(graph);
  const last = path.at(-1)!;
  const source = { x: ENDS.left - 22, y: rows.y(0) };
  const sink = {
    x: places[last].x + Math.min(columnWidth / 2, 44),
    y: places[last].y + Math.min(rows.rowHeight / 2 - 4, 36),
  };

  function between(from: number, to: number, twoWay: boolean): Curve {
    const [across, down] = [
      columnOf(to) - columnOf(from),
      vertices[to].state - vertices[from].state,
    ];
    // An edge bows around the vertices in its way, and away from the edge that comes back.
    const span = down === 0 ? Math.abs(across) - 1 : Math.abs(down) - 1;
    const arch = (rows.rowHeight / 2 - 2) * (1 - 0.68 ** span);
    const least = down === 0 && !twoWay ? 4 : 0;
    const bow = down === 0 || span === 0 ? Math.max(least, arch) : 14 + 4 * span;
    // Lines with no direction take the two sides of their row by turns.
    const side =
      twoWay && down === 0
        ? Math.sign(across) * (Math.min(columnOf(from), columnOf(to)) % 2 ? -1 : 1)
        : 1;
    return curveBetween(places[from], places[to], side * bow, RADIUS + 3);
  }
  const endLook = (vertex: number, isChosen: boolean): Look => ({
    ...lookOf('vertices', vertex),
    chosen: isChosen,
  });

  const order = [...vertices.keys()].sort(
    (a, b) => vertices[a].state - vertices[b].state || columnOf(a) - columnOf(b),
  );
  function across(stop: number, step: number): number {
    const here = order[stop];
    const away = (each: number): number => Math.abs(columnOf(order[each]) - columnOf(here));
    const row = [...order.keys()].filter(
      (each) => vertices[order[each]].state === vertices[here].state + step,
    );
    return row.sort((a, b) => away(a) - away(b)).at(0) ?? stop;
  }

  return (
    <Picture
      title="Product graph"
      summary={`Chosen path: ${path.map((vertex) => nameOfVertex(graph, vertex)).join(', ')}`}
      height={rows.height}
      stops={order.map((index): Part => ({ kind: 'vertices', index }))}
      {...{ width, marking, across }}
    >
      <RowBands rows={rows} count={states.length} width={width} />
      <text x="4" y={rows.top / 2} className="fill-muted font-medium">
        = Product
      </text>
      {locations.map(({ name }, column) => {
        const look = lookOf('locations', column);
        return (
          <g
            key={column}
            transform={`translate(${columnX(column)} 0)`}
            className={fading(look)}
            {...standFor('locations', column)}
          >
            <text
              y={rows.top / 2 + (isStaggered ? (column % 2) * 13 - 5 : 0)}
              textAnchor="middle"
              className={look.chosen || look.marked ? 'fill-ink font-medium' : 'fill-muted'}
            >
              {shorten(name, isStaggered ? 2 * letters : letters)}
            </text>
            <path
              d={`M0 ${rows.top}V${rows.height - 4}`}
              strokeDasharray="1 4"
              pointerEvents="none"
              className="stroke-wire/60"
            />
          </g>
        );
      })}
      {linesOf(graph).map((line) => {
        const { from, to } = edges[line[0]];
        const twoWay = line.some((edge) => edges[edge].from === to);
        const [curve, look] = [between(from, to, twoWay), lookOf('edges', ...line)];
        const applied = line.flatMap((edge) => edges[edge].function ?? []).join(', ');
        return (
          <Arrow key={line[0]} {...{ curve, look, twoWay }} {...standFor('edges', line[0])}>
            {applied && (
              <ArrowLabel at={curve.middle} bold={look.chosen}>
                {applied}
              </ArrowLabel>
            )}
          </Arrow>
        );
      })}
      {vertices.map(({ isSource, isSink }, vertex) => {
        const look = lookOf('vertices', vertex);
        return (
          <g key={vertex}>
            {isSource && (
              <Arrow
                curve={curveBetween(source, places[vertex], 0, 9)}
                look={endLook(vertex, true)}
              />
            )}
            {isSink && (
              <Arrow
                curve={curveBetween(places[vertex], sink, 0, 9)}
                look={endLook(vertex, vertex === last)}
              />
            )}
            <g
              transform={`translate(${places[vertex].x} ${places[vertex].y})`}
              className={fading(look)}
              {...standFor('vertices', vertex)}
            >
              <Ring radius={RADIUS + 4.5} look={look} />
              <circle
                r={RADIUS}
                className={look.chosen ? 'fill-accent' : 'fill-panel stroke-muted'}
              />
            </g>
          </g>
        );
      })}
      <End at={source} name="s" look={lookOf('vertices', path[0])} />
      <End at={sink} name="t" look={lookOf('vertices', last)} />
    </Picture>
  );
}
