import type { ReactNode } from 'react';

interface TableProps {
  label: string;
  /** Each heading, and the classes that size and align its column. */
  columns: [heading: string, className?: string][];
  children: ReactNode;
}

export const ROW = 'border-t align-top wrap-anywhere *:px-3 *:py-1.5';

export function Table({ label, columns, children }: TableProps): ReactNode {
  return (
    <table aria-label={label} className="w-full table-fixed text-left text-sm figures">
      <thead className="sticky top-0 bg-panel text-xs text-muted">
        <tr className="h-7 *:px-3 *:font-medium">
          {columns.map(([heading, className]) => (
            <th key={heading} className={className}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
