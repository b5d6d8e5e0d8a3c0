import type { ReactNode } from 'react';
import type { NodeKind } from '@/lib/topology/model';

/** The shape that the map gives a kind of node, around the origin of an SVG. */
export function NodeShape({ kind }: { kind: NodeKind }): ReactNode {
  if (kind === 'host') return <circle r="4.5" className="fill-panel stroke-muted" />;
  if (kind === 'middlebox')
    return <path d="M0-7 7 0 0 7-7 0Z" className="fill-panel stroke-muted" />;
  return <rect x="-5.5" y="-5.5" width="11" height="11" rx="3" className="fill-muted" />;
}

export function NodeGlyph({ kind }: { kind: NodeKind }): ReactNode {
  return (
    <svg aria-hidden viewBox="-8 -8 16 16" strokeWidth="1.4" className="size-3.5 shrink-0">
      <NodeShape kind={kind} />
    </svg>
  );
}
