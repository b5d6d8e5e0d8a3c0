import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { StatementReport } from '@/lib/pipeline/report';
import type { StatementView } from '@/lib/pipeline/views';
import { api } from '@/components/client/api';
import { useSelection } from '../use-selection';
import type { Planned } from './use-compiler';

export interface SelectedStatement {
  report: StatementReport;
  view: UseQueryResult<StatementView>;
}

/** The statement that the address names, or else the first. */
export function useStatement(
  networkId: string,
  plan: Planned | undefined,
): SelectedStatement | undefined {
  const { statement, src, dst } = useSelection();
  const statements = plan?.report.statements ?? [];
  const report = statements.find(({ name }) => name === statement) ?? statements.at(0);
  const pair = report?.name === statement && src && dst ? { src, dst } : undefined;
  const view = useQuery({
    queryKey: ['statement', plan?.id, report?.name, pair],
    queryFn: () => api.statement(networkId, plan!.id, report!.name, pair),
    enabled: report !== undefined,
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 30_000,
  });
  return report && { report, view };
}
