import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { SimulatedBadge } from '@/components/ui/badge';
import type { Marks } from './marks';
import { PathLegend } from './path-legend';

/** An entry of the map's legend for each kind of mark that is on show. */
export function MarksLegend({
  marks,
  isSimulated,
}: {
  marks: Marks;
  isSimulated?: boolean;
}): ReactNode {
  const { statement, spotlight, bottleneck, down = [], reserved = [], load } = marks;
  const cross = (
    <X aria-hidden size={12} strokeWidth={3} className="rounded-full bg-bad p-px text-panel" />
  );
  return (
    <>
      {bottleneck && (
        <li>
          <span className="w-3.5 border-t-3 border-dashed border-bad" /> Bottleneck
        </li>
      )}
      {down.length > 0 && <li>{cross} Down</li>}
      {spotlight?.droppedAt !== undefined && <li>{cross} Dropped</li>}
      <PathLegend statement={statement} />
      {reserved.some(({ abBps, baBps }) => abBps || baBps) && (
        <li>
          <span className="h-1.5 w-3.5 border-r-2 border-accent bg-accent-line" /> Reserved
        </li>
      )}
      {load && (
        <li>
          <span className="h-0.75 w-3.5 bg-load" /> Load {isSimulated && <SimulatedBadge />}
        </li>
      )}
    </>
  );
}
