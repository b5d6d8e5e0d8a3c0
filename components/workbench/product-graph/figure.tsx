import type { ReactNode } from 'react';
import type { ProductGraphView } from '@/lib/pipeline/views';
import type { Point } from '@/components/map/geometry';
import { Arrow, ArrowHeads } from './arrow';
import { Automaton } from './automaton';
import { chosenVertices, columnsOf, curveBetween, shorten } from './geometry';

const AUTOMATON_WIDTH = 230;
const END_WIDTH = 56;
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
  const columnWidth = clamp((room.width - left - END_WIDTH - 16) / columns.length, 62, 170);
  const rowHeight = clamp((room.height - TOP - 8) / states.length, 40, 110);
  const width = left + columnWidth * columns.length + END_WIDTH;
  const height = TOP + rowHeight * states.length + 4;
  const rowY = (state: number): number => TOP + rowHeight * (state + 0.5);
  const columnX = (location: string): number =>
    left + columnWidth * (columns.indexOf(location) + 0.5);
  const places = vertices.map(({ location, state }) => ({ x: columnX(location), y: rowY(state) }));

  const path = chosenVertices(graph);
  const last = path.at(-1);
  const source = { x: left - END_WIDTH / 2, y: rowY(0) };
  const sink = { x: width - END_WIDTH / 2, y: last === undefined ? rowY(0) : places[last].y };
  const between = (
    from: Point,
    to: Point,
    radius = RADIUS + 2,
  ): ReturnType<typeof curveBetween> => {
    // An edge that skips a column or a row bows around the vertices in its way.
    const skipped =
      Math.max(Math.abs(to.x - from.x) / columnWidth, Math.abs(to.y - from.y) / rowHeight) - 1;
    const bow =
      skipped > 0.01 ? Math.min(9 + 2 * skipped, rowHeight * 0.42) : from.y === to.y ? 4 : 0;
    return curveBetween(from, to, bow, radius);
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
      <text
        x={AUTOMATON_WIDTH / 2}
        y={TOP / 2 + 2}
        textAnchor="middle"
        className="fill-muted font-medium"
      >
        Automaton
      </text>
      <path d={`M${AUTOMATON_WIDTH} 8V${height - 4}`} className="stroke-line" />
      <Automaton graph={graph} x={AUTOMATON_WIDTH / 2} rowY={rowY} />
      {columns.map((location) => (
        <g key={location} transform={`translate(${columnX(location)} 0)`}>
          <title>{location}</title>
          <text y={TOP / 2 + 2} textAnchor="middle" className="fill-ink font-medium">
            {shorten(location, Math.floor(columnWidth / 6.4))}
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
            <Arrow curve={between(source, places[vertex], 9)} bold={vertex === path[0]} />
          )}
          {isSink && <Arrow curve={between(places[vertex], sink, 9)} bold={vertex === last} />}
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
