import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import type { Topology, TopologyNode } from '@/lib/topology/model';
import { formatMeasured, plural } from '@/components/ui/format';
import { lanesOf } from './lanes';
import type { Hover } from './map-graph';
import type { Marks } from './marks';
import { NodeGlyph } from './node-glyph';

interface FactsProps {
  topology: Topology;
  marks: Marks;
  isSimulated?: boolean;
}

function NodeFacts({ node, topology }: { node: TopologyNode; topology: Topology }): ReactNode {
  const { name, kind, label, functions = [] } = node;
  const links = topology.links.filter(({ a, b }) => a === name || b === name).length;
  return (
    <>
      <p className="flex items-center gap-1.5 font-semibold">
        <NodeGlyph kind={kind} /> {name}
      </p>
      {label && label !== name && <p>{label}</p>}
      <p className="text-muted first-letter:uppercase">
        {[kind, node.ip, plural(links, 'link')].filter(Boolean).join(' · ')}
      </p>
      {functions.length > 0 && <p className="text-muted">Can run {functions.join(', ')}</p>}
    </>
  );
}

function LinkFacts({
  link,
  topology,
  marks,
  isSimulated,
}: FactsProps & { link: number }): ReactNode {
  const { a, b, capacityBps, halfDuplex } = topology.links[link];
  return (
    <>
      <p className="font-semibold">
        {a} – {b}
      </p>
      <p className="text-muted">
        {formatRate(capacityBps)} {halfDuplex ? 'for both directions together' : 'each way'}
        {marks.down?.includes(link) && <span className="font-medium text-bad"> · Down</span>}
      </p>
      {(marks.reserved || marks.load) && (
        <table className="mt-1 figures [&_:is(td,th)+*]:pl-3 [&_:is(td,th)+*]:text-right">
          <thead className="text-xs text-muted **:font-normal">
            <tr>
              <td />
              {marks.reserved && <th>Reserved</th>}
              {marks.load && <th>{isSimulated ? 'Simulated' : 'Measured'}</th>}
            </tr>
          </thead>
          <tbody className="whitespace-nowrap">
            {lanesOf(topology, link, marks).map(({ to, reservedBps, loadBps }, lane) => (
              <tr key={lane}>
                <td className="max-w-28 truncate">→ {to}</td>
                {marks.reserved && (
                  <td>{reservedBps > 0 ? formatMeasured(reservedBps) : 'none'}</td>
                )}
                {marks.load && <td className="font-medium text-load">{formatMeasured(loadBps)}</td>}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}

/** It opens toward the middle of the map, so that the map's edge never cuts it. */
export function MapTooltip({ hover, ...props }: FactsProps & { hover: Hover }): ReactNode {
  const { topology } = props;
  const node = topology.nodes.find(({ name }) => name === hover.node);
  const { x, y } = hover.at;
  return (
    <div
      role="tooltip"
      style={{
        translate: `clamp(4px, ${x}px - 50%, 100cqw - 100% - 4px) calc(${y}px + clamp(-100% - 16px, (50cqh - ${y}px) * 1000, 20px))`,
      }}
      className="pointer-events-none absolute top-0 left-0 w-max max-w-[min(20rem,95cqw)] rounded-md border bg-panel px-2.5 py-1.5 text-sm wrap-anywhere shadow-md"
    >
      {node ? (
        <NodeFacts node={node} topology={topology} />
      ) : (
        <LinkFacts link={hover.link!} {...props} />
      )}
    </div>
  );
}
