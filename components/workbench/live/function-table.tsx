import type { ReactNode } from 'react';
import type { Sample } from '@/lib/api/types';
import { formatCount } from '@/lib/common/words';
import { describeFunction } from '@/lib/topology/describe';
import { SimulatedBadge } from '@/components/ui/badge';
import { Pager, usePage } from '@/components/ui/pager';
import { selectPart } from '../use-selection';
import type { Running } from './use-running';

type Counts = Sample['functions'][number];

/** What each running function has seen and dropped. */
export function FunctionTable({ running }: { running: Running }): ReactNode {
  const { functions, topology, simulated, now } = running;
  const page = usePage(functions, 50);
  const known = now !== undefined && now.functions.length > 0;
  const count = (packets: number): string => (known ? formatCount(packets) : '–');
  const settings = ({ node, name }: Counts): string =>
    describeFunction(
      topology.nodes.find((each) => each.name === node)!,
      name,
    ).join('; ');
  return (
    <div className="min-w-0 overflow-y-auto">
      <table aria-label="Functions" className="w-full table-fixed text-left text-sm">
        <thead className="text-xs text-muted">
          <tr className="h-10 *:px-3 *:font-medium">
            <th className="w-1/7">Function</th>
            <th className="w-1/7">On</th>
            <th>Parameters</th>
            <td className="w-24 text-right">{simulated && <SimulatedBadge />}</td>
            <th className="w-28 text-right">Packets seen</th>
            <th className="w-28 text-right">Dropped</th>
          </tr>
        </thead>
        <tbody>
          {page.items.map((row, index) => (
            <tr
              key={index}
              onClick={() => selectPart({ node: row.node })}
              className="cursor-pointer border-t align-top wrap-anywhere *:px-3 *:py-1.5 hover:bg-hover"
            >
              <th scope="row">
                <button className="text-left font-medium">{row.name}</button>
              </th>
              <td>{row.node}</td>
              <td colSpan={2} className="text-muted">
                <span className="line-clamp-2">{settings(row)}</span>
              </td>
              <td className="text-right figures">{count(row.seenPackets)}</td>
              <td className="text-right figures">{count(row.droppedPackets)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Pager page={page} of="functions" />
    </div>
  );
}
