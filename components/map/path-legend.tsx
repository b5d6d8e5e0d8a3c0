import type { ReactNode } from 'react';
import type { StatementView } from '@/lib/pipeline/views';

/** The entries that a statement's paths add to the map's legend. */
export function PathLegend({ statement }: { statement: StatementView | undefined }): ReactNode {
  if (!statement?.selected) return null;
  const { route, sinkTree } = statement.selected;
  return (
    <>
      <li>
        <span className="h-0.75 w-3.5 bg-accent" /> Path
      </li>
      {sinkTree.some(({ link }) => !route.links.includes(link)) && (
        <li>
          <span className="h-px w-3.5 bg-accent" />
          <span className="max-w-32 truncate">To {route.dst}</span>
        </li>
      )}
      {statement.links.length > sinkTree.length && (
        <li>
          <span className="h-0.5 w-3.5 bg-accent-line" /> Other pairs
        </li>
      )}
    </>
  );
}
