import { Pin } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMayChangeNetworks } from '@/components/account/caller';
import { Button } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { PaneBar } from '@/components/ui/tabs';
import { select } from '../use-selection';
import type { Compiler } from './use-compiler';

export function Reoptimize({ compiler }: { compiler: Compiler }): ReactNode {
  const mayChange = useMayChangeNetworks();
  const { plan, current, busy, reoptimize } = compiler;
  if (!mayChange) return null;
  return (
    <Button
      title="Choose every path anew. This may improve the objective, and may move running traffic once it is deployed."
      disabled={busy || plan?.id !== current?.id}
      onClick={reoptimize}
    >
      Re-optimize
    </Button>
  );
}

/** Follows the plan on show and not the text, so that the map does not jump at each key. */
export function KeptBar({ compiler }: { compiler: Compiler }): ReactNode {
  const { plan, current } = compiler;
  if (!plan?.report.moved || plan.report.counts.guaranteed === 0) return null;
  if (current?.report?.bottleneck) return null;
  const { moved } = plan.report;
  return (
    <PaneBar>
      <p
        role="status"
        aria-label="Kept paths"
        className="flex min-w-0 flex-1 items-center gap-1.5 text-sm"
      >
        <Pin aria-hidden size={14} className="shrink-0 text-muted" />
        <span className="shrink-0 font-medium">Deployed paths kept</span>{' '}
        {moved.length === 0 ? (
          <span className="truncate text-muted">no guaranteed class moved</span>
        ) : (
          <button
            className="truncate text-accent underline underline-offset-2 figures"
            onClick={() => select({ tab: 'moved' })}
          >
            {plural(moved.length, 'guaranteed class', 'guaranteed classes')} moved
          </button>
        )}
      </p>
      <Reoptimize compiler={compiler} />
    </PaneBar>
  );
}
