import type { ReactNode } from 'react';
import { plural } from '@/components/ui/format';
import { clamp } from '@/lib/common/clamp';
import { Arrow, ArrowLabel, fading, Ring } from './arrow';
import { curveBetween, type Curve, type Rows } from './geometry';
import type { Part } from './marks';
import { Picture } from './picture';
import type { Marking } from './use-marking';

export const AUTOMATON_WIDTH = 224;
const X = 104;
const RADIUS = 10;

export function RowBands({
  rows,
  count,
  width,
}: {
  rows: Rows;
  count: number;
  width: number;
}): ReactNode {
  return Array.from({ length: Math.floor(count / 2) }, (_, band) => (
    <rect
      key={band}
      y={rows.y(1 + 2 * band) - rows.rowHeight / 2}
      width={width}
      height={rows.rowHeight}
      className="fill-canvas"
    />
  ));
}

/** Loops are on the left, so every other transition keeps to the right, and the longest furthest. */
function curveOf(from: number, to: number, rows: Rows): Curve {
  const y = rows.y(from);
  if (from === to) {
    const tip = { x: X - 13, y: y + 5 };
    return {
      path: `M${X - 11} ${y - 5}C${X - 36} ${y - 15} ${X - 36} ${y + 15} ${tip.x} ${tip.y}`,
      middle: { x: X - 29, y },
      tip,
      angle: -22,
    };
  }
  const reach = clamp(38 + 12 * Math.abs(to - from), 0, 76);
  const bow = to === from + 1 ? 0 : Math.sign(to - from) * reach;
  return curveBetween({ x: X, y }, { x: X, y: rows.y(to) }, bow, RADIUS + 3);
}

/** Each state lies level with its row of the product graph. */
export function Automaton({ marking, rows }: { marking: Marking; rows: Rows }): ReactNode {
  const { graph, lookOf, standFor } = marking;
  const { states, transitions } = graph;
  const stops = states.flatMap((_, state): Part[] => [
    { kind: 'states', index: state },
    ...[...transitions.keys()]
      .filter((index) => transitions[index].from === state)
      .map((index): Part => ({ kind: 'transitions', index })),
  ]);
  return (
    <Picture
      title="Automaton"
      summary={`${plural(states.length, 'state')} and ${plural(transitions.length, 'transition')}`}
      width={AUTOMATON_WIDTH}
      height={rows.height}
      {...{ marking, stops }}
      className="sticky left-0 z-1 bg-panel"
    >
      <RowBands rows={rows} count={states.length} width={AUTOMATON_WIDTH} />
      <text x={X} y={rows.top / 2} textAnchor="middle" className="fill-muted font-medium">
        × Automaton
      </text>
      {transitions.map(({ from, to, label }, index) => {
        const [curve, look] = [curveOf(from, to, rows), lookOf('transitions', index)];
        const room = from === to ? curve.middle.x : AUTOMATON_WIDTH - curve.middle.x;
        return (
          <Arrow key={index} curve={curve} look={look} {...standFor('transitions', index)}>
            <ArrowLabel
              at={curve.middle}
              side={from === to ? 'left' : 'right'}
              bold={look.chosen}
              letters={Math.floor((room - 8) / 6.6)}
            >
              {label}
            </ArrowLabel>
          </Arrow>
        );
      })}
      {states.map(({ name, accepting }, state) => {
        const look = lookOf('states', state);
        const outline = look.chosen ? 'stroke-accent' : 'stroke-muted';
        return (
          <g
            key={state}
            transform={`translate(${X} ${rows.y(state)})`}
            className={fading(look)}
            {...standFor('states', state)}
          >
            <Ring radius={RADIUS + 5} look={look} />
            {accepting && <circle r={RADIUS + 2.5} className={`fill-panel ${outline}`} />}
            <circle r={RADIUS} className={`fill-panel ${outline}`} />
            <text textAnchor="middle" y="-0.5" className="fill-ink">
              {name}
            </text>
          </g>
        );
      })}
    </Picture>
  );
}
