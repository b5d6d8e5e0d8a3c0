import type { ReactNode } from 'react';
import { shorten, type Curve } from './geometry';

/** Keeps text readable where it lies over lines. */
export const HALO = 'stroke-panel stroke-4 [paint-order:stroke] [stroke-linejoin:round]';

export function ArrowHeads(): ReactNode {
  return (
    <defs>
      {Object.entries({ plain: 'fill-wire', bold: 'fill-accent' }).map(([name, fill]) => (
        <marker
          key={name}
          id={`arrow-${name}`}
          viewBox="0 0 8 8"
          refX="6"
          refY="4"
          markerUnits="userSpaceOnUse"
          markerWidth={name === 'bold' ? 8 : 6}
          markerHeight={name === 'bold' ? 8 : 6}
          orient="auto"
        >
          <path d="M0 0 8 4 0 8Z" className={fill} />
        </marker>
      ))}
    </defs>
  );
}

interface ArrowProps {
  curve: Curve;
  bold?: boolean;
  label?: string;
  side?: 'left' | 'right';
}

export function Arrow({ curve, bold, label, side = 'right' }: ArrowProps): ReactNode {
  return (
    <>
      <path
        d={curve.path}
        markerEnd={`url(#arrow-${bold ? 'bold' : 'plain'})`}
        className={`fill-none ${bold ? 'stroke-accent stroke-2' : 'stroke-wire'}`}
      />
      {label && (
        <text
          x={curve.middle.x + (side === 'right' ? 8 : -6)}
          y={curve.middle.y}
          textAnchor={side === 'right' ? 'start' : 'end'}
          className={`font-mono ${HALO} ${bold ? 'fill-accent font-bold' : 'fill-muted'}`}
        >
          {shorten(label, 16)}
        </text>
      )}
    </>
  );
}
