import { CircleAlert, Footprints } from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalized } from '@/lib/common/words';
import { diagnosticsOf, hasStatus } from '@/components/client/request';
import { useCommands } from '@/components/palette/use-commands';
import { Button, Spinner } from '@/components/ui/button';
import { Segmented } from '@/components/ui/segmented';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { useWorkbench } from '../use-workbench';
import { chooseTrace } from './trace-address';
import { TraceForm } from './trace-form';
import { TraceResult } from './trace-result';
import { useTrace, type Tracing } from './use-trace';

function Outcome({ tracing: { answer, topology, example } }: { tracing: Tracing }): ReactNode {
  if (answer?.isError && hasStatus(answer.error, 400)) {
    const { message } = diagnosticsOf(answer.error).at(0) ?? answer.error;
    return (
      <Empty icon={CircleAlert} title="This packet cannot be traced">
        <span role="alert" className="wrap-anywhere whitespace-pre-line">
          {capitalized(message)}
        </span>
      </Empty>
    );
  }
  if (answer?.isError)
    return <Failed title="The trace failed" error={answer.error} retry={answer.refetch} />;
  if (answer && !answer.data) return <Loading>Following the packet</Loading>;
  if (answer?.data?.trace)
    return <TraceResult subject={answer.data} trace={answer.data.trace} topology={topology} />;
  return (
    <Empty icon={Footprints} title="Choose two hosts and a packet">
      {example === undefined ? 'The policy has no statements' : `${example} has no packets`}, so
      there is no example to start from.
    </Empty>
  );
}

function Tracer({ tracing }: { tracing: Tracing }): ReactNode {
  const { choice, answer, example, hasTwo, isOfRunning, topology } = tracing;
  const showExample = (): void => chooseTrace({ running: choice.running });
  const offersExample = example !== undefined && choice.query !== undefined;
  useCommands(() => [
    offersExample && { group: 'Trace', title: `Trace an example of ${example}`, run: showExample },
  ]);
  const isStale = !!answer?.isPlaceholderData;
  return (
    <div className="grid h-full grid-cols-[min(var(--side),26rem)_minmax(0,1fr)] grid-rows-1">
      <div className="overflow-y-auto border-r">
        <TraceForm
          topology={topology}
          query={choice.query ?? answer?.data?.query ?? undefined}
          onTrace={(query) => chooseTrace({ ...choice, query })}
        >
          {offersExample ? (
            <Button look="quiet" className="min-w-0 shrink!" onClick={showExample}>
              <span className="truncate">Example of {example}</span>
            </Button>
          ) : (
            answer?.data?.query && (
              <span className="truncate text-sm text-muted">An example of {example}</span>
            )
          )}
          {isStale && <Spinner />}
          <span className="flex-1" />
          {hasTwo && (
            <Segmented
              label="Configs to trace"
              choices={[
                ['newest', 'Newest'],
                ['running', 'Running'],
              ]}
              value={isOfRunning ? 'running' : 'newest'}
              onChange={(value) => chooseTrace({ ...choice, running: value === 'running' })}
            />
          )}
        </TraceForm>
      </div>
      <div
        aria-busy={isStale}
        className="flex min-h-0 flex-col transition-opacity aria-busy:opacity-50 aria-busy:delay-300"
      >
        <Outcome tracing={tracing} />
      </div>
    </div>
  );
}

export function TraceTab(): ReactNode {
  const { network, live, compiler } = useWorkbench();
  const tracing = useTrace();
  if (tracing) return <Tracer tracing={tracing} />;
  if (live.error)
    return <Failed title="What is running did not load" error={live.error} retry={live.retry} />;
  if (network.live || compiler.busy) return <Loading>Waiting for the configs</Loading>;
  return (
    <Empty icon={Footprints} title="Nothing to trace yet">
      Once the policy compiles, you can follow a packet through the rules of each device.
    </Empty>
  );
}
