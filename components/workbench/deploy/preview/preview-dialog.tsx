import { skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { Ban, Rocket } from 'lucide-react';
import type { ReactNode } from 'react';
import { PLACES } from '@/lib/api/deployments';
import type { Preview } from '@/lib/api/planning';
import type { Network } from '@/lib/api/types';
import { hasErrors } from '@/lib/common/diagnostic';
import type { TargetKind } from '@/lib/deploy/target';
import { deployApi } from '@/components/client/deploy-api';
import { hasStatus } from '@/components/client/request';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { usePreflight } from '../../agents/use-agents';
import { CheckMeaning } from '../../compile/check-verdict';
import type { Planned } from '../../compile/use-compiler';
import type { Deployer } from '../use-deployer';
import { PreflightFindings } from './preflight';
import { PreviewBody } from './preview-body';

interface PreviewDialogProps {
  network: Network;
  /** Of the text in the editor. */
  plan: Planned | undefined;
  target: TargetKind;
  deployer: Deployer;
}

/** It is worked out again whenever what it was compared with changes. */
function usePreview({ network, plan, target }: PreviewDialogProps): UseQueryResult<Preview> {
  const { id, live, devices } = network;
  return useQuery({
    queryKey: ['preview', plan?.id, target, live?.id, devices.downLinks],
    queryFn: plan ? () => deployApi.preview(id, plan.id, target) : skipToken,
    // The server answers 503 after each wait for a preview that is still being worked out.
    retry: (_, error) => hasStatus(error, 503),
    retryDelay: 1000,
    staleTime: Infinity,
    gcTime: 0,
  });
}

function describeStart({ live }: Network, target: TargetKind): string {
  if (!live) return 'Nothing is running yet.';
  const now = `Revision ${live.policyRevision} is running on ${PLACES[live.target]}`;
  return live.target === target ? `${now}.` : `${now}, and will stop.`;
}

export function PreviewDialog(props: PreviewDialogProps): ReactNode {
  const { network, plan, target, deployer } = props;
  const { blocked, deploying, withdrawing, closePreview } = deployer;
  const preview = usePreview(props);
  const isReal = target === 'live' && plan !== undefined;
  const preflight = usePreflight(network.id, plan?.id, isReal);
  const isCleared = !isReal || (preflight.data !== undefined && !hasErrors(preflight.data));

  function body(): ReactNode {
    if (blocked) {
      return (
        <Empty icon={Ban} title="This cannot be deployed now">
          {blocked}
        </Empty>
      );
    }
    if (preview.error)
      return <Failed title="The preview failed" error={preview.error} retry={preview.refetch} />;
    if (!preview.data) return <Loading>Working out what would change</Loading>;
    return <PreviewBody preview={preview.data} topology={network.topology.topology} />;
  }

  return (
    <Dialog
      wide
      title={`Deploy revision ${network.policy.revision} to ${PLACES[target]}?`}
      description={describeStart(network, target)}
      onClose={closePreview}
    >
      {isReal && <PreflightFindings query={preflight} />}
      <div className="grid min-h-50 grid-cols-1 border-t">{body()}</div>
      <DialogActions>
        {plan && <CheckMeaning check={plan.report.check} />}
        <Button onClick={closePreview}>Cancel</Button>
        <Button
          look="primary"
          icon={Rocket}
          disabled={Boolean(blocked) || deploying || withdrawing || preview.isPending || !isCleared}
          onClick={deployer.confirm}
        >
          {preview.error ? 'Deploy with no preview' : `Deploy revision ${network.policy.revision}`}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
