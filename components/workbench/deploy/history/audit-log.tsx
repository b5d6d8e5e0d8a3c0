import { ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey } from '@/components/client/queries';
import { Moment } from '@/components/ui/moment';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { ROW, Table } from '@/components/ui/table';
import { selectDeployment } from '../../use-selection';
import { useSlices } from './use-slices';

export function AuditLog({ networkId }: { networkId: string }): ReactNode {
  const { items, error, retry, older } = useSlices([...networkKey(networkId), 'audit'], (cursor) =>
    deployApi.audit(networkId, cursor),
  );
  if (error) return <Failed title="The audit log did not load" error={error} retry={retry} />;
  if (!items) return <Loading>Loading the audit log</Loading>;
  if (items.length === 0) {
    return (
      <Empty icon={ScrollText} title="Nothing has been done yet">
        Each deployment, withdrawal, failure, repair and agent is recorded here, with who did it.
      </Empty>
    );
  }
  return (
    <>
      <Table
        label="Audit log"
        columns={[['When', 'w-36'], ['Who', 'w-1/5'], ['Action', 'w-48'], ['What']]}
      >
        {items.map(({ id, at, actor, action, text, deploymentId }) => (
          <tr key={id} className={ROW}>
            <td className="text-muted">
              <Moment at={at} />
            </td>
            <td>{actor}</td>
            <td className="font-mono text-xs/4.5 text-muted">{action}</td>
            <td className="whitespace-pre-line">
              {deploymentId ? (
                <button
                  title="Show this deployment"
                  className="text-left underline-offset-2 hover:underline"
                  onClick={() => selectDeployment(deploymentId)}
                >
                  {text}
                </button>
              ) : (
                text
              )}
            </td>
          </tr>
        ))}
      </Table>
      {older}
    </>
  );
}
