import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Replan } from '@/lib/api/deployments';
import type { StatementReport } from '@/lib/pipeline/report';
import type { StatementView } from '@/lib/pipeline/views';
import { api } from '@/components/client/api';
import { useSelection } from '../use-selection';
import type { Planned } from './use-compiler';

export interface SelectedStatement {
  report: StatementReport;
  view: UseQueryResult<StatementView>;
}

/**
 * The statement that the address names, or else the first. While the plan runs around links that
 * have failed, its paths are those that the traffic takes.
 */
export function useStatement(
  networkId: string,
  plan: Planned | undefined,
  replan: Replan | null | undefined,
): SelectedStatement | undefined {
  const { statement, src, dst } = useSelection();
  const statements = plan?.report.statements ?? [];
  const report = statements.find(({ name }) => name === statement) ?? statements.at(0);
  const pair = report?.name === statement && src && dst ? { src, dst } : undefined;
  const pathsId = replan?.compilationId ?? plan?.id;
  const view = useQuery({
    queryKey: ['statement', plan?.topologyRevision, pathsId, report?.name, pair],
    queryFn: () => api.statement(networkId, pathsId!, report!.name, pair),
    enabled: report !== undefined,
    // Paths through another topology cannot stand in: its nodes and links may be gone.
    placeholderData: (previous, query) =>
      query?.queryKey[1] === plan?.topologyRevision ? previous : undefined,
    staleTime: Infinity,
    gcTime: 30_000,
  });
  return report && { report, view };
}
