import type { ReactNode } from 'react';
import type { ProductGraphView } from '@/lib/pipeline/views';
import { Arrow } from './arrow';
import { curveBetween } from './geometry';

const RADIUS = 11;

interface AutomatonProps {
  graph: ProductGraphView;
  x: number;
  rowY: (state: number) => number;
}

/** Each state lies level with its row of the product graph. */
export function Automaton({ graph: { states, transitions }, x, rowY }: AutomatonProps): ReactNode {
  const merged = new Map<string, (typeof transitions)[number]>();
  for (const transition of transitions) {
    const key = `${transition.from} ${transition.to}`;
    const earlier = merged.get(key)?.label;
    merged.set(
      key,
      earlier ? { ...transition, label: `${earlier} | ${transition.label}` } : transition,
    );
  }
  return (
    <g>
      {[...merged].map(([key, { from, to, label }]) => {
        const y = rowY(from);
        // Loops are on the left, so every other transition keeps to the right.
        const bow = to === from + 1 ? 0 : Math.sign(to - from) * (36 + 8 * Math.abs(to - from));
        const curve =
          from === to
            ? { path: `M${x - 10} ${y - 6}c-24-12-24 24-1 12`, middle: { x: x - 28, y } }
            : curveBetween({ x, y }, { x, y: rowY(to) }, bow, RADIUS + 1);
        return (
          <g key={key}>
            <title>{`${states[from].name} → ${states[to].name} on ${label}`}</title>
            <Arrow
              curve={curve}
              label={label === '.' ? 'any' : label}
              side={to === from ? 'left' : 'right'}
            />
          </g>
        );
      })}
      {states.map(({ name, accepting }, state) => (
        <g key={state} transform={`translate(${x} ${rowY(state)})`}>
          <circle r={RADIUS} className="fill-panel stroke-muted" />
          {accepting && <circle r={RADIUS + 2.5} className="fill-none stroke-muted" />}
          <text textAnchor="middle" className="fill-ink">
            {name}
          </text>
        </g>
      ))}
    </g>
  );
}
