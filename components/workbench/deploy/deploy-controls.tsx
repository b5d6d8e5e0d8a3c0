import { CircleStop, Rocket } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Dialog, DialogActions } from '@/components/ui/dialog';
import { Segmented } from '@/components/ui/segmented';
import { usePreflight } from '../agents/use-agents';
import { hasPlan } from '../compile/use-compiler';
import { useWorkbench } from '../use-workbench';
import { tally } from './preview/preflight';
import { TargetHelp } from './target-help';
import { useDeployCommands } from './use-deploy-commands';
import { TARGETS } from './use-deployer';

function WithdrawDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { deployer } = useWorkbench();
  function withdraw(): void {
    deployer.withdraw();
    onClose();
  }
  return (
    <Dialog
      title="Withdraw from the live devices?"
      description="Merlin takes all its rules, queues and filters off them, so the traffic that those carry may stop. You can roll back to this deployment later."
      onClose={onClose}
    >
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button look="danger" onClick={withdraw}>
          Withdraw
        </Button>
      </DialogActions>
    </Dialog>
  );
}

/** Why a first deploy to the chosen target may disappoint. An update's preview says so itself. */
function useCaution(): string | undefined {
  const { network, compiler, deployer } = useWorkbench();
  const plan = hasPlan(compiler.current) ? compiler.current : undefined;
  const isReal = !network.live && deployer.target === 'live' && plan !== undefined;
  const findings = tally(usePreflight(network.id, plan?.id, isReal).data ?? []);
  if (isReal && findings) return `Pre-flight: ${findings}.`;
  return network.live ? undefined : deployer.caution;
}

export function DeployControls(): ReactNode {
  const { network, deployer } = useWorkbench();
  const { target, blocked, deploying, withdrawing, labNeeds } = deployer;
  const caution = useCaution();
  const reasonId = useId();
  const [asking, setAsking] = useState(false);
  const isOn = network.live !== null || deploying || withdrawing;
  const isReal = [network.live, network.deployment].some((each) => each?.target === 'live');
  const withdraw = isReal ? () => setAsking(true) : deployer.withdraw;
  useDeployCommands(withdraw);
  return (
    <>
      {/* The reason shows only where it fits whole. The button's tooltip has it too. */}
      <div className="@container -ml-2 min-w-0 flex-1">
        <p
          id={reasonId}
          className={`line-clamp-2 pl-2 text-right text-xs/3.5 @max-[9rem]:sr-only ${blocked ? 'text-muted' : 'text-warn'}`}
        >
          {blocked ?? caution}
        </p>
      </div>
      {isOn ? (
        <Button
          icon={CircleStop}
          title="Stop, and take the policy off the devices"
          className="max-[87rem]:px-1.5"
          disabled={withdrawing}
          onClick={withdraw}
        >
          <span className="max-[87rem]:sr-only">Withdraw</span>
        </Button>
      ) : (
        <div className="flex items-center gap-0.5">
          <TargetHelp labNeeds={labNeeds} caution={caution} />
          <Segmented
            label="Target"
            choices={TARGETS}
            value={target}
            onChange={deployer.setTarget}
          />
        </div>
      )}
      <Button
        look="primary"
        icon={Rocket}
        aria-describedby={reasonId}
        title={blocked ?? caution}
        busy={deploying}
        disabled={blocked !== undefined || !target || withdrawing}
        onClick={deployer.deploy}
      >
        Deploy
      </Button>
      {asking && <WithdrawDialog onClose={() => setAsking(false)} />}
    </>
  );
}
