import { Route } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Replan } from '@/lib/api/deployments';
import { PaneBar } from '@/components/ui/tabs';
import { Reoptimize } from '../compile/kept-bar';
import type { Compiler } from '../compile/use-compiler';
import { describeReplan } from '../deploy/words';
import { selectDeployment } from '../use-selection';

interface FailoverBarProps {
  compiler: Compiler;
  deploymentId: string;
  replan: Replan;
}

/** Says that the paths on the map are the deployer's, and not those that were compiled. */
export function FailoverBar({ compiler, deploymentId, replan }: FailoverBarProps): ReactNode {
  const isOver = replan.downLinks.length === 0;
  return (
    <PaneBar>
      <p
        role="status"
        aria-label="Failover"
        className="flex min-w-0 flex-1 items-center gap-1.5 text-sm"
      >
        <Route aria-hidden size={14} className="shrink-0 text-muted" />
        <span className="shrink-0 font-medium">{isOver ? 'Recovered' : 'Failed over'}</span>{' '}
        {isOver ? (
          <span className="truncate text-muted">
            guaranteed paths that still fit have stayed put
          </span>
        ) : (
          <button
            className="truncate text-accent lowercase underline underline-offset-2 figures"
            onClick={() => selectDeployment(deploymentId)}
          >
            {describeReplan(replan)}
          </button>
        )}
      </p>
      {isOver && <Reoptimize compiler={compiler} />}
    </PaneBar>
  );
}
