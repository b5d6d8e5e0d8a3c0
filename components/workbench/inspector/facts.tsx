import type { ReactNode } from 'react';

/** Rows whose value is undefined are left out. */
export function Facts({ rows }: { rows: [string, ReactNode][] }): ReactNode {
  return (
    <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-4 gap-y-1 px-3 text-sm">
      {rows
        .filter(([, value]) => value !== undefined)
        .map(([term, value]) => (
          <div key={term} className="contents">
            <dt className="text-muted">{term}</dt>
            <dd className="text-right wrap-anywhere figures">{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Heading({ children }: { children: ReactNode }): ReactNode {
  return (
    <h3 className="flex items-center gap-2 px-3 pt-3 pb-1.5 text-xs font-medium wrap-anywhere text-muted">
      {children}
    </h3>
  );
}

export const ROW_BUTTON =
  'flex h-7 w-full items-center gap-2 px-3 text-left text-sm hover:bg-hover';
