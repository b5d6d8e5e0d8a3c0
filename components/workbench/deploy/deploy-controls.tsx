import { Rocket } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import type { Network } from '@/lib/api/types';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Segmented } from '@/components/ui/segmented';
import { hasPlan, type Compiler } from '../compile/use-compiler';
import { PreflightSummary } from './preview/preflight';
import { PreviewDialog } from './preview/preview-dialog';
import { TargetHelp } from './target-help';
import { TARGETS, type Deployer } from './use-deployer';

interface DeployControlsProps {
  network: Network;
  compiler: Compiler;
  deployer: Deployer;
}

/** It asks first where the traffic is real. */
function Withdraw({ network, deployer }: Omit<DeployControlsProps, 'compiler'>): ReactNode {
  const [asking, setAsking] = useState(false);
  const isReal = [network.live, network.deployment].some((each) => each?.target === 'live');
  const close = (): void => setAsking(false);
  function withdraw(): void {
    deployer.withdraw();
    close();
  }
  return (
    <>
      <Button disabled={deployer.withdrawing} onClick={isReal ? () => setAsking(true) : withdraw}>
        Withdraw
      </Button>
      {asking && (
        <Dialog
          title="Withdraw from the live devices?"
          description="Merlin takes all its rules, queues and filters off them, so the traffic that those carry may stop. You can return to this deployment later."
          onClose={close}
        >
          <DialogActions>
            <Button onClick={close}>Cancel</Button>
            <Button look="danger" onClick={withdraw}>
              Withdraw
            </Button>
          </DialogActions>
        </Dialog>
      )}
    </>
  );
}

export function DeployControls({ network, compiler, deployer }: DeployControlsProps): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { target, blocked, caution, deploying, withdrawing, labNeeds } = deployer;
  const plan = hasPlan(compiler.current) ? compiler.current : undefined;
  const reasonId = useId();
  if (!mayChange)
    return (
      <p className="ml-auto flex">
        <Badge>Read-only</Badge>
      </p>
    );
  return (
    <>
      <p
        id={reasonId}
        title={blocked ?? caution}
        className={`min-w-0 flex-1 truncate text-right text-sm ${blocked ? 'text-muted' : 'text-warn'}`}
      >
        {blocked ??
          caution ??
          (target === 'live' && plan && (
            <PreflightSummary networkId={network.id} compilationId={plan.id} />
          ))}
      </p>
      <TargetHelp labNeeds={labNeeds} />
      <Segmented label="Target" choices={TARGETS} value={target} onChange={deployer.setTarget} />
      {(network.live || deploying) && <Withdraw network={network} deployer={deployer} />}
      <Button
        look="primary"
        icon={Rocket}
        aria-describedby={reasonId}
        title={blocked}
        busy={deploying}
        disabled={blocked !== undefined || !target || withdrawing}
        onClick={deployer.deploy}
      >
        Deploy
      </Button>
      {deployer.previewing && target && (
        <PreviewDialog network={network} plan={plan} target={target} deployer={deployer} />
      )}
    </>
  );
}
