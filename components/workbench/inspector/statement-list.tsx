import { useMemo, useState, type ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import type { StatementReport } from '@/lib/pipeline/report';
import { formatCount } from '@/lib/common/words';
import { Input } from '@/components/ui/fields';
import { Pager, usePage } from '@/components/ui/pager';
import { selectStatement } from '../use-selection';
import { Remark } from './facts';

const PAGE_SIZE = 6;
/** More pages than anyone would turn. */
const SEARCHED_FROM = 3 * PAGE_SIZE;
const NONE = <span className="text-muted">–</span>;

interface StatementListProps {
  statements: StatementReport[];
  selected: StatementReport;
}

export function StatementList({ statements, selected }: StatementListProps): ReactNode {
  const [search, setSearch] = useState('');
  const isSearched = statements.length > SEARCHED_FROM;
  const wanted = isSearched ? search.trim().toLowerCase() : '';
  const found = useMemo(
    () => statements.filter(({ name }) => name.toLowerCase().includes(wanted)),
    [statements, wanted],
  );
  const page = usePage(found, PAGE_SIZE, found.indexOf(selected));
  return (
    <div className="border-b">
      {isSearched && (
        <div className="px-3 pt-2">
          <Input
            type="search"
            aria-label="Find a statement"
            placeholder="Find a statement"
            value={search}
            onChange={(event) => {
              setSearch(event.target.value);
              page.turn(-page.start / PAGE_SIZE);
            }}
          />
        </div>
      )}
      <table
        aria-label="Statements"
        className="w-full text-right text-sm whitespace-nowrap figures"
      >
        <thead className="text-xs text-muted">
          <tr className="h-7 *:px-1.5 *:font-medium">
            <th className="w-full pl-3! text-left">Name</th>
            <th>Guarantee</th>
            <th>Cap</th>
            <th className="pr-3!">Pairs</th>
          </tr>
        </thead>
        <tbody>
          {page.items.map((statement) => {
            const { name, minBps, maxBps, classes, drops } = statement;
            const isSelected = statement === selected;
            return (
              <tr
                key={name}
                onClick={() => selectStatement(name)}
                className={`h-7 cursor-pointer *:px-1.5 ${isSelected ? 'bg-accent-wash' : 'hover:bg-hover'}`}
              >
                <th
                  scope="row"
                  className={`max-w-0 pl-3! ${isSelected ? 'shadow-[inset_2px_0_var(--accent)]' : ''}`}
                >
                  <button
                    aria-pressed={isSelected}
                    title={name}
                    className="block w-full truncate text-left font-medium"
                  >
                    {name}
                  </button>
                </th>
                <td>
                  {drops ? (
                    <span className="text-muted">dropped</span>
                  ) : minBps > 0 ? (
                    formatRate(minBps)
                  ) : (
                    NONE
                  )}
                </td>
                <td>{maxBps === undefined ? NONE : formatRate(maxBps)}</td>
                <td className="pr-3!">{formatCount(classes)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {found.length === 0 && <Remark>No statement matches.</Remark>}
      <Pager page={page} of="statements" />
    </div>
  );
}
