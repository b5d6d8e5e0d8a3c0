import { Ban, type LucideIcon } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { hasErrors } from '@/lib/common/diagnostic';
import type { TargetKind } from '@/lib/deploy/target';
import type { Topology } from '@/lib/topology/model';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { DialogActions } from '@/components/ui/dialog';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { Tab, TabList } from '@/components/ui/tabs';
import { usePreflight } from '../../agents/use-agents';
import { CheckMeaning } from '../../compile/check-verdict';
import type { Planned } from '../../compile/use-compiler';
import { WhatIfReport } from '../../failures/what-if-report';
import { select } from '../../use-selection';
import { useWorkbench } from '../../use-workbench';
import { DeploymentError } from '../history/deployment-state';
import { DeviceProgress } from '../history/device-progress';
import { Lifecycle } from '../lifecycle/lifecycle';
import { stepsOf } from '../lifecycle/steps';
import { usePreview } from '../queries';
import { PreflightFindings, tally } from './preflight';
import { PreviewBody } from './preview-body';
import { useRollout, type Send } from './use-rollout';

interface ReviewProps {
  plan: Planned | undefined;
  /** The plan's own. */
  topology: Topology;
  target: TargetKind;
  /** Why it cannot be deployed now. */
  blocked?: string;
  /** Beside the tabs, until the rollout starts. */
  controls?: ReactNode;
  confirm: { label: string; icon: LucideIcon; send: Send };
}

/** The inside of a dialog that previews a plan, and then follows it onto the devices. */
export function Review(props: ReviewProps): ReactNode {
  const { plan, topology, target, blocked, controls, confirm } = props;
  const mayChange = useMayChangeNetworks();
  const { network, compiler, deployer } = useWorkbench();
  const rollout = useRollout(network, confirm.send);
  const { hasStarted, deployment, isOver } = rollout;
  const query = usePreview(network, plan?.id, target, !hasStarted && !blocked);
  const preview = hasStarted ? rollout.agreed : query.data;
  const isReal = target === 'live' && plan !== undefined;
  const preflight = usePreflight(network.id, plan?.id, isReal);
  const findings = (isReal && preflight.data) || [];
  const isCleared = !isReal || (preflight.isSuccess && !hasErrors(findings));
  const [chosen, setTab] = useState<string>();
  const wanted = chosen ?? (hasErrors(findings) ? 'preflight' : 'changes');
  const tab = wanted === 'preflight' && !isReal ? 'changes' : wanted;

  const close = useEffectEvent(deployer.closePreview);
  useEffect(() => {
    if (isOver) close();
  }, [isOver]);

  function start(): void {
    setTab('changes');
    // So that the history, if it is behind the dialog, follows the new deployment.
    select({ deployment: undefined });
    rollout.start(query.data);
  }

  function changes(): ReactNode {
    const progress = deployment?.devices;
    if (blocked && !hasStarted) {
      return (
        <Empty icon={Ban} title="This cannot be deployed now">
          {blocked}
        </Empty>
      );
    }
    if (preview) return <PreviewBody preview={preview} topology={topology} progress={progress} />;
    if (hasStarted) return <DeviceProgress devices={progress ?? []} />;
    if (query.error)
      return <Failed title="The preview failed" error={query.error} retry={query.refetch} />;
    return <Loading>Working out what would change</Loading>;
  }

  const standIn = query.error ? 'failed' : query.isFetching ? 'loading' : undefined;
  const journey = {
    compilation: plan ?? compiler.current,
    isCompiling: !plan && compiler.busy,
    preview: preview ?? standIn,
    deployment,
  } as const;
  const hasFailed = deployment?.state === 'failed';
  const isBusy = deployer.deploying || deployer.withdrawing;
  return (
    <>
      <div className="border-y bg-canvas px-5 py-3">
        <Lifecycle steps={stepsOf(journey, network.live)} />
      </div>
      <Tabs.Root value={tab} onValueChange={setTab} className="flex h-[min(54dvh,30rem)] flex-col">
        <div className="flex h-10 shrink-0 items-center justify-between border-b px-5">
          <TabList label="Preview">
            <Tab value="changes">Changes</Tab>
            {plan && <Tab value="what-if">What if a link fails</Tab>}
            {isReal && (
              <Tab value="preflight">
                Pre-flight{' '}
                {tally(findings) && (
                  <Badge tone={hasErrors(findings) ? 'bad' : 'warn'}>{tally(findings)}</Badge>
                )}
              </Tab>
            )}
          </TabList>
          {mayChange && !hasStarted && controls}
        </div>
        {rollout.refusal && (
          <Notice severity="error" className="border-b px-5">
            {rollout.refusal.message}
          </Notice>
        )}
        {deployment && <DeploymentError deployment={deployment} className="border-b px-5" />}
        <Tabs.Content value={tab} className="flex min-h-0 flex-1 flex-col overflow-y-auto">
          {tab === 'changes' && changes()}
          {tab === 'what-if' && plan && (
            <WhatIfReport key={plan.id} networkId={network.id} plan={plan} />
          )}
          {tab === 'preflight' && <PreflightFindings query={preflight} />}
        </Tabs.Content>
      </Tabs.Root>
      <DialogActions>
        {plan && <CheckMeaning check={plan.report.check} />}
        <Button onClick={deployer.closePreview}>
          {hasFailed || !mayChange ? 'Done' : hasStarted ? 'Continue in the background' : 'Cancel'}
        </Button>
        {hasFailed && <Button onClick={rollout.reset}>Preview again</Button>}
        {mayChange && !hasFailed && (
          <Button
            look="primary"
            icon={confirm.icon}
            busy={hasStarted}
            disabled={Boolean(blocked) || isBusy || query.isPending || !isCleared}
            onClick={start}
          >
            {confirm.label}
            {query.error && ' with no preview'}
          </Button>
        )}
      </DialogActions>
    </>
  );
}
