import { Rocket } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import type { Network } from '@/lib/api/types';
import type { TargetKind } from '@/lib/deploy/target';
import { Badge, LiveDot } from '@/components/ui/badge';
import { Button, Spinner } from '@/components/ui/button';
import { hasPlan, type Planned } from '../compile/use-compiler';
import { TargetHelp } from './target-help';
import type { Deployer } from './use-deployer';

const TARGETS: [TargetKind, string][] = [
  ['simulator', 'Simulator'],
  ['lab', 'Lab'],
];

interface DeployStatusProps {
  network: Network;
  deployer: Deployer;
  /** The compilation that is running. */
  running: Planned | undefined;
}

/** A re-optimization changes the paths of a text that is already running. */
function hasOtherPaths(newest: Planned, running: Planned): boolean {
  const before = running.report.guaranteed;
  return (
    newest.id !== running.id &&
    newest.report.guaranteed.some(
      ({ links }, index) => links.join() !== before[index]?.links.join(),
    )
  );
}

export function DeployStatus({ network, deployer, running }: DeployStatusProps): ReactNode {
  const { live, deployment, policy, topology, compilation } = network;
  const { deploying, withdrawing } = deployer;
  const behind =
    live &&
    (live.policyRevision !== policy.revision ||
      live.topologyRevision !== topology.revision ||
      (running && running.objective !== compilation?.objective) ||
      (running && hasPlan(compilation) && hasOtherPaths(compilation, running)));
  return (
    <div className="ml-2 flex shrink-0 items-center gap-2 text-sm">
      <p
        role="status"
        aria-label="Deployment"
        className="flex h-7 items-center gap-2 rounded-full border px-3 figures"
      >
        {live ? (
          <LiveDot />
        ) : (
          <span aria-hidden className="size-2 rounded-full border border-muted" />
        )}
        {live ? (
          `Revision ${live.policyRevision} is running on the ${live.target}`
        ) : (
          <span className="text-muted">Not deployed</span>
        )}
        {(deploying || withdrawing) && (
          <span className="flex items-center gap-1.5 border-l pl-2 text-muted">
            <Spinner />
            {withdrawing ? 'Withdrawing' : 'Deploying'}
            {deployment?.state === 'applying' &&
              ` revision ${deployment.policyRevision} to the ${deployment.target}`}
          </span>
        )}
      </p>
      {behind && !deploying && !withdrawing && <Badge tone="warn">Changes not deployed</Badge>}
    </div>
  );
}

export function DeployControls({
  deployer,
  isLive,
}: {
  deployer: Deployer;
  isLive: boolean;
}): ReactNode {
  const { target, blocked, caution, deploying, withdrawing, labNeeds } = deployer;
  const reasonId = useId();
  return (
    <>
      <p
        id={reasonId}
        title={blocked ?? caution}
        className={`min-w-0 flex-1 truncate text-right text-sm ${blocked ? 'text-muted' : 'text-warn'}`}
      >
        {blocked ?? caution}
      </p>
      <TargetHelp labNeeds={labNeeds} />
      <div
        role="radiogroup"
        aria-label="Target"
        className="flex h-7 shrink-0 rounded-md bg-hover p-0.5"
      >
        {TARGETS.map(([kind, name]) => (
          <label
            key={kind}
            className="relative flex items-center rounded px-2.5 text-sm font-medium text-muted outline-accent has-checked:bg-panel has-checked:text-ink has-checked:ring has-checked:ring-line has-focus-visible:outline-2"
          >
            <input
              type="radio"
              name="target"
              checked={target === kind}
              onChange={() => deployer.setTarget(kind)}
              className="absolute inset-0 cursor-pointer appearance-none outline-none"
            />
            {name}
          </label>
        ))}
      </div>
      {(isLive || deploying) && (
        <Button disabled={withdrawing} onClick={deployer.withdraw}>
          Withdraw
        </Button>
      )}
      <Button
        look="primary"
        icon={Rocket}
        aria-describedby={reasonId}
        busy={deploying}
        disabled={blocked !== undefined || !target || withdrawing}
        onClick={deployer.deploy}
      >
        Deploy
      </Button>
    </>
  );
}
