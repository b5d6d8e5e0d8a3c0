import { PencilLine } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { MarksLegend } from '@/components/map/marks-legend';
import { TopologyMap } from '@/components/map/topology-map';
import { Button } from '@/components/ui/button';
import { Empty, Notice } from '@/components/ui/states';
import { CompileBar } from './compile/compile-bar';
import { KeptBar } from './compile/kept-bar';
import type { Compiler } from './compile/use-compiler';
import { FailoverBar } from './failures/failover-bar';
import { useReplan } from './failures/use-replan';
import { select, selectPart } from './use-selection';
import { useSpotlight } from './use-spotlight';
import { useWorkbench } from './use-workbench';

function firstError({ current }: Compiler): Diagnostic | undefined {
  return current?.report?.diagnostics.find(({ severity }) => severity === 'error');
}

/** Lies over the map, so that nothing jumps as it comes and goes. */
/** It floats, so that the map stays still as you type, unless it might cover a bottleneck. */
function Verdict({ compiler, floats }: { compiler: Compiler; floats: boolean }): ReactNode {
  const { current, plan } = compiler;
  const error = firstError(compiler);
  const unenforced = current?.report?.unenforced ?? [];
  if (!error && unenforced.length === 0) return null;
  return (
    <Notice
      severity={error ? 'error' : 'warning'}
      className={floats ? 'absolute inset-x-2 top-2 rounded-md border shadow-sm' : 'border-b'}
      action={
        <Button look="quiet" onClick={() => select({ tab: 'problems' })}>
          Details
        </Button>
      }
    >
      <p className="line-clamp-2">
        {error
          ? `${error.line ? `Line ${error.line}: ` : ''}${error.message.split('\n')[0]}`
          : `Cannot be deployed: ${unenforced[0]}${unenforced.length > 1 ? ` (and ${unenforced.length - 1} more)` : ''}`}
      </p>
      {error && plan && !current?.report?.bottleneck && (
        <p className="text-muted">The paths shown are those of revision {plan.policyRevision}.</p>
      )}
    </Notice>
  );
}

export function MapPane(): ReactNode {
  const { network, topology, compiler, picked, now, deployed, down, statement } = useWorkbench();
  const bottleneck = compiler.current?.report?.bottleneck?.links;
  const spotlight = useSpotlight();
  const replanned = useReplan(network.id, deployed?.replan).data;
  // The paths of an earlier plan would only draw the eye from the links at fault.
  const planned = !bottleneck && {
    statement: statement?.view.data,
    reserved: (replanned ?? compiler.plan)?.report?.reserved,
  };
  const marks = { ...planned, ...picked, spotlight, bottleneck, down, load: now?.links };
  return (
    <section aria-label="Map" className="flex flex-col">
      <CompileBar
        compiler={compiler}
        isDeployed={deployed !== undefined}
        isRerouted={!!deployed && !!down?.length}
      />
      {deployed?.replan ? (
        <FailoverBar compiler={compiler} deploymentId={deployed.id} replan={deployed.replan} />
      ) : (
        <KeptBar compiler={compiler} />
      )}
      {bottleneck && <Verdict compiler={compiler} floats={false} />}
      <div className="relative min-h-0 flex-1">
        <TopologyMap
          topology={topology}
          isSimulated={now?.simulated}
          onPick={selectPart}
          {...marks}
        >
          <MarksLegend marks={marks} isSimulated={now?.simulated} />
        </TopologyMap>
        {topology.nodes.length === 0 && (
          <div className="absolute inset-0">
            <Empty
              icon={PencilLine}
              title="This network has no nodes yet"
              action={<Button onClick={() => select({ view: 'draw' })}>Open the drawing</Button>}
            />
          </div>
        )}
        {!bottleneck && <Verdict compiler={compiler} floats />}
      </div>
    </section>
  );
}
