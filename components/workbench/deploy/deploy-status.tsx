import { ScanSearch, Unlink, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Deployment, Network } from '@/lib/api/types';
import { formatCount } from '@/lib/common/words';
import { Badge, LiveDot } from '@/components/ui/badge';
import { Spinner } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { selectDeployment } from '../use-selection';
import { useWorkbench } from '../use-workbench';
import { countDrifted } from './drift/readings';
import { showSection } from './sections';
import { useAhead } from './use-ahead';
import type { Deployer } from './use-deployer';
import { hasLosses, isUnderWay } from './words';

function activity({ deployment }: Network, { deploying, withdrawing }: Deployer): string | false {
  if (withdrawing) return 'Withdrawing';
  if (!deployment || !isUnderWay(deployment)) return deploying && 'Deploying';
  if (deployment.error !== null) return `Undoing revision ${deployment.policyRevision}`;
  if (deployment.reason === 'failure') return 'Failing over';
  if (deployment.reason === 'recovery') return 'Recovering';
  if (deployment.reason === 'return') return `Rolling back to ${deployment.policyRevision}`;
  return `Deploying revision ${deployment.policyRevision}`;
}

/** Words that a narrow bar leaves to screen readers. */
function Spare({ children }: { children: string }): ReactNode {
  return <span className="max-xl:sr-only">{children}</span>;
}

function Running({ live: { policyRevision, target } }: { live: Deployment }): ReactNode {
  return (
    <span>
      <b className="font-medium">Revision {policyRevision}</b> <Spare>is running </Spare>on{' '}
      <Spare>the </Spare>
      {target}
      {target === 'live' && <Spare> devices</Spare>}
    </span>
  );
}

interface TroubleProps {
  icon: LucideIcon;
  tone: 'bad' | 'warn';
  count: number;
  text: string;
  onClick: () => void;
}

function Trouble({ icon: Icon, tone, count, text, onClick }: TroubleProps): ReactNode {
  if (count === 0) return null;
  return (
    <button title={text} className="flex rounded" onClick={onClick}>
      <Badge tone={tone}>
        <span className="flex items-center gap-1">
          <Icon aria-hidden size={12} />
          <span className="max-2xl:sr-only">{text}</span>
          <span aria-hidden className="2xl:hidden">
            {formatCount(count)}
          </span>
        </span>
      </Badge>
    </button>
  );
}

export function DeployStatus(): ReactNode {
  const { network, deployer } = useWorkbench();
  const { live, devices } = network;
  const doing = activity(network, deployer);
  const ahead = useAhead();
  const down = live ? devices.downLinks.length : 0;
  const drifted = countDrifted(network);
  const losses = live?.replan && hasLosses(live.replan) ? ', with losses' : '';
  return (
    <div className="flex shrink-0 items-center gap-1.5 text-sm">
      <p role="status" aria-label="Deployment">
        <button
          title={doing || 'Show the deployments'}
          className="relative flex h-7 items-center gap-2 rounded-full border px-2.5 whitespace-nowrap figures hover:bg-hover"
          onClick={() => selectDeployment()}
        >
          {live ? (
            <LiveDot />
          ) : (
            <span aria-hidden className="size-2 rounded-full border border-muted" />
          )}
          {live ? <Running live={live} /> : <span className="text-muted">Not deployed</span>}
          {doing && (
            <span className="flex items-center gap-1.5 border-l pl-2 text-muted">
              <Spinner /> <Spare>{doing}</Spare>
            </span>
          )}
        </button>
      </p>
      {!doing && ahead && (
        <p title={`The editor is ahead: ${ahead}.`} className="flex">
          <Badge tone="warn">
            <Spare>Changes not deployed</Spare>
            <span aria-hidden className="xl:hidden">
              Edited
            </span>
          </Badge>
        </p>
      )}
      <Trouble
        icon={Unlink}
        tone="bad"
        count={down}
        text={`${plural(down, 'link')} down${losses}`}
        onClick={() => selectDeployment(live?.id)}
      />
      <Trouble
        icon={ScanSearch}
        tone="warn"
        count={drifted}
        text={`Drift on ${plural(drifted, 'node')}`}
        onClick={() => showSection('drift')}
      />
    </div>
  );
}
