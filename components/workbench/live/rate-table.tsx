import type { ReactNode } from 'react';
import type { Measured } from '@/lib/deploy/telemetry/types';
import { formatMeasured } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';

export interface Row {
  key: string;
  title: string;
  /** Whose it is, where the table has those of several statements. */
  owner?: string;
  limits: string;
  /** One for each of the table's columns, the last of which is what is dropped. */
  rates: Measured[];
  backlogBytes: Measured;
  onSelect: () => void;
}

interface RateTableProps {
  label: string;
  limits: string;
  columns: string[];
  rows: Row[];
  empty: string;
  /** The sample had no room for all. */
  isPartial: boolean;
}

function formatBacklog(bytes: Measured): string {
  if (bytes === null) return '–';
  if (bytes < 1000) return `${bytes} B`;
  const [amount, unit] = bytes < 999_500 ? [bytes / 1e3, 'kB'] : [bytes / 1e6, 'MB'];
  return `${Number(amount.toPrecision(3))} ${unit}`;
}

export function RateTable(props: RateTableProps): ReactNode {
  const { label, limits, columns, rows, empty, isPartial } = props;
  const page = usePage(rows, 50);
  const tone = (value: Measured, isDrop = false): string =>
    !value ? 'text-muted' : isDrop ? 'font-medium text-bad' : '';
  return (
    <div role="region" aria-label={label} tabIndex={0} className="min-w-0 overflow-y-auto">
      <table className="w-full table-fixed text-right text-sm figures">
        <thead className="sticky top-0 bg-panel text-xs text-muted">
          <tr className="h-9 *:pr-3 *:font-medium">
            <th className="pl-3 text-left text-base font-semibold! text-ink">{label}</th>
            <th className="w-23">{limits}</th>
            {columns.map((column) => (
              <th key={column} className="w-19">
                {column}
              </th>
            ))}
            <th className="w-17">Waiting</th>
          </tr>
        </thead>
        <tbody>
          {page.items.map(({ key, title, owner, limits, rates, backlogBytes, onSelect }) => (
            <tr
              key={key}
              onClick={onSelect}
              className="cursor-pointer border-t whitespace-nowrap *:py-1.5 *:pr-3 hover:bg-hover"
            >
              <th scope="row" className="pl-3 text-left font-normal">
                <button title={title} className="block max-w-full truncate font-medium">
                  {title}
                </button>
                {owner && <span className="block truncate text-xs text-muted">{owner}</span>}
              </th>
              <td className="whitespace-pre-line text-muted">{limits}</td>
              {rates.map((bps, index) => (
                <td key={index} className={tone(bps, index === rates.length - 1)}>
                  {formatMeasured(bps)}
                </td>
              ))}
              <td className={tone(backlogBytes)}>{formatBacklog(backlogBytes)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {(rows.length === 0 || isPartial) && (
        <p className="border-t px-3 py-2.5 text-sm text-muted">
          {isPartial ? 'Only the network’s busiest are listed.' : empty}
        </p>
      )}
      <Pager page={page} of={label.toLowerCase()} />
    </div>
  );
}
