import { useMemo, type ReactNode } from 'react';
import type { Topology } from '@/lib/topology/model';
import { boundsOf } from '@/components/map/geometry';
import { placeNodes } from '@/components/map/layout';
import { NodeShape } from '@/components/map/node-glyph';

/** The ground that a thumbnail lies on. */
export const DOTTED =
  'bg-[radial-gradient(var(--line)_1px,transparent_1px)] bg-size-[14px_14px] bg-center';

const WIDTH = 260;
const HEIGHT = 136;
const MARGIN = 20;
/** With more nodes than this, shapes and lines shrink so that they do not run together. */
const ROOMY_NODES = 12;

/** Fills its parent. */
export function Thumbnail({ topology }: { topology: Topology }): ReactNode {
  const places = useMemo(() => placeNodes(topology), [topology]);
  const { middle, width, height } = boundsOf(places);
  const scale = Math.min((WIDTH - 2 * MARGIN) / width, (HEIGHT - 2 * MARGIN) / height);
  const size = Math.min(1, Math.sqrt(ROOMY_NODES / topology.nodes.length));
  const spots = new Map(
    topology.nodes.map(({ name }, index) => {
      const { x, y } = places[index];
      return [name, `${(x - middle.x) * scale} ${(y - middle.y) * scale}`];
    }),
  );
  return (
    <svg
      aria-hidden
      viewBox={`${-WIDTH / 2} ${-HEIGHT / 2} ${WIDTH} ${HEIGHT}`}
      strokeWidth="1.5"
      className="size-full"
    >
      <path
        d={topology.links.map(({ a, b }) => `M${spots.get(a)}L${spots.get(b)}`).join('')}
        strokeWidth={1.5 * size}
        className="stroke-accent-line transition-colors group-hover:stroke-accent"
      />
      {topology.nodes.map(({ name, kind }) => (
        <g key={name} transform={`translate(${spots.get(name)}) scale(${size})`}>
          <NodeShape kind={kind} />
        </g>
      ))}
    </svg>
  );
}
