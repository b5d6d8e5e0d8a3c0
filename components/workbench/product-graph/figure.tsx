import type { ReactNode } from 'react';
import type { ProductGraphView } from '@/lib/pipeline/views';
import type { Point } from '@/components/map/geometry';
import { Arrow, ArrowHeads } from './arrow';
import { Automaton } from './automaton';
import { chosenVertices, columnsOf, curveBetween, shorten, type Curve } from './geometry';

const AUTOMATON_WIDTH = 210;
const END_WIDTH = 40;
const LETTER_WIDTH = 6;
const BOTTOM = 10;
const AUTOMATON_X = 88;
const TOP = 30;
const RADIUS = 5;

const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

function End({ at, name }: { at: Point; name: string }): ReactNode {
  return (
    <g transform={`translate(${at.x} ${at.y})`}>
      <circle r="8" className="fill-accent" />
      <text textAnchor="middle" y="-0.5" className="fill-accent-ink font-semibold">
        {name}
      </text>
    </g>
  );
}

interface FigureProps {
  graph: ProductGraphView;
  /** The room that there is. The figure outgrows it sooner than become too small to read. */
  room: { width: number; height: number };
}

/** A row for each state of the automaton and a column for each location, as in the paper. */
export function Figure({ graph, room }: FigureProps): ReactNode {
  const { states, vertices, edges, chosen } = graph;
  const columns = columnsOf(graph);
  const left = AUTOMATON_WIDTH + END_WIDTH;
  const longestName = Math.max(...columns.map((name) => name.length));
  const narrowest = clamp(LETTER_WIDTH * (longestName + 1), 56, 96);
  const columnWidth = clamp((room.width - left - 32) / columns.length, narrowest, 190);
  const rowHeight = clamp((room.height - TOP - BOTTOM - 12) / states.length, 40, 96);
  const width = left + columnWidth * columns.length + 16;
  const height = TOP + rowHeight * states.length + BOTTOM;
  const rowY = (state: number): number => TOP + rowHeight * (state + 0.5);
  const columnX = (location: string): number =>
    left + columnWidth * (columns.indexOf(location) + 0.5);
  const places = vertices.map(({ location, state }) => ({ x: columnX(location), y: rowY(state) }));

  const path = chosenVertices(graph);
  const last = path.at(-1);
  const source = { x: left - END_WIDTH / 2, y: rowY(0) };
  const end = places[last ?? 0];
  const sink = { x: end.x + columnWidth / 2, y: end.y + rowHeight / 2 };
  const between = (from: Point, to: Point): Curve => {
    const across = Math.round(Math.abs(to.x - from.x) / columnWidth);
    const down = Math.round(Math.abs(to.y - from.y) / rowHeight);
    // An edge bows around the vertices in its way, and away from the edge that comes back.
    const span = down === 0 ? across : down - 1;
    const bow = span === 0 ? 0 : Math.min(1 + 4 * span, rowHeight * 0.42);
    return curveBetween(from, to, down > 1 ? bow + 8 : bow, RADIUS + 2);
  };
  const edgeArrow = (index: number, bold: boolean): ReactNode => {
    const { from, to, function: applied } = edges[index];
    return (
      <Arrow key={index} curve={between(places[from], places[to])} bold={bold} label={applied} />
    );
  };
  const spoken = path.map(
    (vertex) => `${vertices[vertex].location} in ${states[vertices[vertex].state].name}`,
  );

  return (
    <svg
      role="img"
      aria-label={`Product graph. Chosen path: ${spoken.join(', ')}`}
      width={width}
      height={height}
      className="m-auto shrink-0 text-xs [&_text]:[dominant-baseline:central]"
    >
      <ArrowHeads />
      {states.map((_, state) => (
        <rect
          key={state}
          y={rowY(state) - rowHeight / 2}
          width={width}
          height={rowHeight}
          rx="6"
          className={state % 2 === 1 ? 'fill-canvas' : 'fill-none'}
        />
      ))}
      <text x={AUTOMATON_X} y={TOP / 2 + 2} textAnchor="middle" className="fill-muted font-medium">
        Automaton
      </text>
      <path d={`M${AUTOMATON_WIDTH} 8V${height - 4}`} className="stroke-line" />
      <Automaton graph={graph} x={AUTOMATON_X} rowY={rowY} />
      {columns.map((location) => (
        <g key={location} transform={`translate(${columnX(location)} 0)`}>
          <title>{location}</title>
          <text y={TOP / 2 + 2} textAnchor="middle" className="fill-ink font-medium">
            {shorten(location, Math.floor(columnWidth / LETTER_WIDTH))}
          </text>
          <path d={`M0 ${TOP}V${height - 4}`} strokeDasharray="1 4" className="stroke-line" />
        </g>
      ))}
      {[...edges.keys()]
        .filter((index) => !chosen.includes(index))
        .map((index) => edgeArrow(index, false))}
      {vertices.map(({ isSource, isSink }, vertex) => (
        <g key={vertex}>
          {isSource && (
            <Arrow curve={curveBetween(source, places[vertex], 0, 8)} bold={vertex === path[0]} />
          )}
          {isSink && (
            <Arrow curve={curveBetween(places[vertex], sink, 0, 9)} bold={vertex === last} />
          )}
        </g>
      ))}
      {chosen.map((index) => edgeArrow(index, true))}
      {vertices.map(({ location, state }, vertex) => (
        <circle
          key={vertex}
          cx={places[vertex].x}
          cy={places[vertex].y}
          r={RADIUS}
          className={path.includes(vertex) ? 'fill-accent' : 'fill-panel stroke-muted'}
        >
          <title>{`(${location}, ${states[state].name})`}</title>
        </circle>
      ))}
      <End at={source} name="s" />
      <End at={sink} name="t" />
    </svg>
  );
}
