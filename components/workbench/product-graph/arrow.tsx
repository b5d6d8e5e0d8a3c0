import type { ReactNode, SVGAttributes } from 'react';
import type { Point } from '@/components/map/geometry';
import { shorten, type Curve } from './geometry';
import type { Look } from './use-marking';

/** Keeps text readable where it lies over lines. */
export const HALO = 'stroke-panel stroke-3 [paint-order:stroke] [stroke-linejoin:round]';

export const fading = ({ faded }: Look): string =>
  `transition-opacity ${faded ? 'opacity-30' : ''}`;

interface ArrowProps extends SVGAttributes<SVGElement> {
  curve: Curve;
  look: Look;
  /** It goes both ways, and so has no head. */
  twoWay?: boolean;
}

export function Arrow({
  curve: { path, tip, angle },
  look,
  twoWay,
  children,
  ...rest
}: ArrowProps): ReactNode {
  const colour = look.chosen ? 'text-accent' : look.marked ? 'text-ink' : 'text-wire';
  const size = look.chosen ? 1.3 : 1;
  return (
    <g className={`${colour} ${fading(look)}`} {...rest}>
      <path d={path} fill="none" stroke="transparent" strokeWidth="9" />
      <path
        d={path}
        fill="none"
        stroke="currentColor"
        strokeWidth={look.chosen ? 2.5 : look.marked ? 1.5 : 1}
      />
      {!twoWay && (
        <path
          d="M1.5 0-4.5 3v-6Z"
          fill="currentColor"
          transform={`translate(${tip.x} ${tip.y}) rotate(${angle}) scale(${size})`}
        />
      )}
      {children}
    </g>
  );
}

interface ArrowLabelProps {
  at: Point;
  side?: 'left' | 'right';
  bold: boolean;
  letters?: number;
  children: string;
}

export function ArrowLabel({
  at,
  side = 'right',
  bold,
  letters = 14,
  children,
}: ArrowLabelProps): ReactNode {
  return (
    <text
      x={at.x + (side === 'right' ? 7 : -5)}
      y={at.y}
      textAnchor={side === 'right' ? 'start' : 'end'}
      className={`font-mono ${HALO} ${bold ? 'fill-accent font-bold' : 'fill-muted'}`}
    >
      {shorten(children, letters)}
    </text>
  );
}

/** Makes a small shape easy to point at, and rings it while it is marked. */
export function Ring({ radius, look }: { radius: number; look: Look }): ReactNode {
  return (
    <circle
      r={radius}
      fill="transparent"
      className={look.marked ? 'fill-accent-wash stroke-ink stroke-[1.5]' : undefined}
    />
  );
}
