import type { ReactNode } from 'react';
import type { Alternative } from '@/lib/api/inspection';
import type { StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';
import { TopologyMap } from '@/components/map/topology-map';
import { Failed, Loading } from '@/components/ui/states';

interface AlternativeMapProps {
  alternative: Alternative;
  topology: Topology;
  statement: StatementView | undefined;
  retry(): void;
}

export function AlternativeMap(props: AlternativeMapProps): ReactNode {
  const { alternative, topology, statement, retry } = props;
  const { state, outcome, error } = alternative;
  if (error !== null) return <Failed title="No plan" error={new Error(error)} retry={retry} />;
  if (!outcome)
    return <Loading>{state === 'queued' ? 'Waiting its turn' : 'Choosing paths'}</Loading>;
  return <TopologyMap topology={topology} statement={statement} reserved={outcome.reserved} />;
}
