import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton, Spinner } from '@/components/ui/button';
import { Notice } from '@/components/ui/states';
import { select } from '../use-selection';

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

/** Stands in for a list, in a pane that has more to show. */
export function Remark({ children }: { children: ReactNode }): ReactNode {
  return <p className="px-3 py-1.25 text-sm text-muted">{children}</p>;
}

export function InlineLoading({ children }: { children: string }): ReactNode {
  return (
    <p role="status" className="flex h-7 items-center gap-2 px-3 text-sm text-muted">
      <Spinner /> {children}
    </p>
  );
}

export function InlineFailed({ error, retry }: { error: Error; retry: () => unknown }): ReactNode {
  return (
    <Notice severity="error" className="mx-3 my-1 rounded-md">
      {error.message}{' '}
      <button className="font-medium underline underline-offset-2" onClick={() => retry()}>
        Try again
      </button>
    </Notice>
  );
}

/** The top of a node's or a link's facts. */
export function PartTitle({ children }: { children: string }): ReactNode {
  return (
    <div className="flex items-center gap-1 p-1.5 pr-3">
      <IconButton
        icon={ArrowLeft}
        label="All nodes"
        onClick={() => select({ node: undefined, link: undefined })}
      />
      <h2 className="min-w-0 font-semibold wrap-anywhere">{children}</h2>
    </div>
  );
}

export function Section(props: {
  label: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { label, aside, children } = props;
  return (
    <section aria-label={label} className="mt-2.5 border-t">
      <Heading>
        <span className="min-w-0 flex-1 text-ink">{label}</span> {aside}
      </Heading>
      {children}
    </section>
  );
}
