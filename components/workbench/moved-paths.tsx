import { Fragment, type ReactNode } from 'react';
import type { MovedReport } from '@/lib/pipeline/report';
import { Pager, usePage } from '@/components/ui/pager';
import { select } from './use-selection';

/** The locations that the other path lacks stand out. */
function Path({ path, other }: { path: string[]; other: string[] }): ReactNode {
  return path.map((name, step) => (
    <Fragment key={step}>
      {step > 0 && ' → '}
      <span className={other.includes(name) ? undefined : 'font-semibold text-ink'}>{name}</span>
    </Fragment>
  ));
}

/** The guaranteed classes that could not keep their deployed paths. */
export function MovedPaths({ moved }: { moved: MovedReport[] }): ReactNode {
  const page = usePage(moved, 50);
  return (
    <>
      <table aria-label="Moved paths" className="w-full table-fixed text-left text-sm">
        <thead className="text-xs text-muted">
          <tr className="h-7 *:px-3 *:font-medium">
            <th className="w-(--side)">Statement</th>
            <th>From</th>
            <th>To</th>
          </tr>
        </thead>
        <tbody>
          {page.items.map(({ statement, src, dst, from, to }, index) => (
            <tr
              key={index}
              onClick={() => select({ statement, src, dst, inspect: undefined })}
              className="cursor-pointer border-t align-top wrap-anywhere *:px-3 *:py-1.5 hover:bg-hover"
            >
              <th scope="row">
                <button className="text-left font-medium">{statement}</button>
              </th>
              <td className="text-muted">
                <Path path={from} other={to} />
              </td>
              <td className="text-muted">
                <Path path={to} other={from} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Pager page={page} of="moved paths" />
    </>
  );
}
