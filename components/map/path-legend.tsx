import type { ReactNode } from 'react';
import type { StatementView } from '@/lib/pipeline/views';

/** The entries that a statement's paths add to the map's legend. */
export function PathLegend({ statement }: { statement: StatementView | undefined }): ReactNode {
  if (!statement?.selected) return null;
  return (
    <>
      <li>
        <span className="h-0.5 w-3.5 bg-accent" /> Path
      </li>
      {statement.classes > 1 && (
        <li>
          <span className="h-0.5 w-3.5 bg-accent-line" /> Other pairs
        </li>
      )}
    </>
  );
}
