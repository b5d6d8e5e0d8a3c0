import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { DelegationView, OwnStatement } from '@/lib/api/delegations';
import { delegationApi } from '@/components/client/delegation-api';
import { PathLegend } from '@/components/map/path-legend';
import { TopologyMap } from '@/components/map/topology-map';
import { Button } from '@/components/ui/button';
import { Select } from '@/components/ui/fields';
import { Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { PairChoice } from '@/components/workbench/inspector/statement-path';
import { selectStatement, useSelection } from '@/components/workbench/use-selection';

/** Of more statements than this, the others are reached by the cursor or by their charts. */
const MAX_LISTED = 200;

interface OwnPathsProps {
  view: DelegationView;
  /** When the view was fetched. Paths may move with no change to it, so each fetch asks anew. */
  fetchedAt: number;
  selected: OwnStatement | undefined;
}

/** The map, with the paths that one of the tenant's statements has on the running network. */
export function OwnPaths({ view, fetchedAt, selected }: OwnPathsProps): ReactNode {
  const { id, topology, statements, live } = view;
  const { statement, src, dst } = useSelection();
  const pair = selected?.name === statement && src && dst ? { src, dst } : undefined;
  const { data, error, refetch } = useQuery({
    queryKey: ['own-statement', id, fetchedAt, selected?.name, pair],
    queryFn: () => delegationApi.statement(id, selected!.name, pair),
    enabled: selected !== undefined && live.state === 'live',
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
  const paths = live.state === 'live' || live.state === 'updating' ? data : undefined;
  const route = paths?.selected?.route;
  const listed = new Set([...statements.slice(0, MAX_LISTED), ...(selected ? [selected] : [])]);

  function caption(): string {
    if (route) return route.path.join(' → ');
    if (paths) return 'No path: its packets are dropped, or it covers no pair of hosts.';
    if (live.state === 'off') return 'Paths are shown once the network runs.';
    return live.state === 'failed' ? 'Paths are shown once this policy is in force.' : 'Loading…';
  }

  return (
    <section aria-label="Map" className="flex flex-col">
      <PaneBar>
        <h2 className="flex-1 text-sm font-medium">Paths</h2>
        {selected && (
          <Select
            aria-label="Statement"
            className="max-w-40"
            value={selected.name}
            onChange={({ target }) => selectStatement(target.value)}
          >
            {Array.from(listed, ({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </Select>
        )}
        {route && paths.classes > 1 && <PairChoice view={paths} route={route} />}
      </PaneBar>
      <div className="min-h-0 flex-1">
        <TopologyMap topology={topology} statement={paths}>
          <PathLegend statement={paths} />
        </TopologyMap>
      </div>
      {error ? (
        <Notice severity="error" action={<Button onClick={() => refetch()}>Try again</Button>}>
          The paths did not load. {error.message}
        </Notice>
      ) : (
        <p
          role="status"
          aria-label="Path"
          className="flex h-11.25 shrink-0 items-center border-t bg-panel px-3 text-sm text-muted"
        >
          <span className="line-clamp-2 wrap-anywhere">{caption()}</span>
        </p>
      )}
    </section>
  );
}
