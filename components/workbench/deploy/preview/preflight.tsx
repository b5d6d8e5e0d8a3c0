import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Mismatch } from '@/lib/api/agents';
import { hasErrors } from '@/lib/common/diagnostic';
import { Button } from '@/components/ui/button';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { plural } from '@/components/ui/format';
import { Failed, Loading } from '@/components/ui/states';
import { usePreflight } from '../../agents/use-agents';
import { select } from '../../use-selection';

function tally(mismatches: Mismatch[]): string {
  const counts = (['error', 'warning'] as const).flatMap((kind) => {
    const count = mismatches.filter(({ severity }) => severity === kind).length;
    return count > 0 ? plural(count, kind) : [];
  });
  return counts.length > 0 ? `Pre-flight: ${counts.join(', ')}` : 'Pre-flight passed';
}

const showAgents = (): void =>
  select({ view: 'deployments', section: 'agents', preview: undefined });

export function PreflightSummary(props: { networkId: string; compilationId: string }): ReactNode {
  const { data } = usePreflight(props.networkId, props.compilationId);
  if (!data) return null;
  const tone = hasErrors(data) ? 'text-bad' : data.length > 0 ? 'text-warn' : 'text-muted';
  return (
    <button className={`underline underline-offset-2 ${tone}`} onClick={showAgents}>
      {tally(data)}
    </button>
  );
}

export function PreflightFindings({ query }: { query: UseQueryResult<Mismatch[]> }): ReactNode {
  const { data, error, refetch } = query;
  if (error) return <Failed title="The pre-flight did not load" error={error} retry={refetch} />;
  if (!data) return <Loading>Comparing the devices with the plan</Loading>;
  const errorsFirst = data
    .map((each) => ({ ...each, message: each.message.replaceAll('\n', ' · ') }))
    .toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  return (
    <section className="border-t">
      <header className="flex items-center gap-2 px-5 py-2 text-sm">
        <h3 className="font-medium">{tally(data)}</h3>
        <p className="flex-1 text-muted">
          {hasErrors(data) && 'Nothing can be deployed until the errors are mended.'}
        </p>
        <Button onClick={showAgents}>Open Agents</Button>
      </header>
      <div className="max-h-40 overflow-y-auto px-2">
        <DiagnosticList label="Pre-flight" diagnostics={errorsFirst} />
      </div>
    </section>
  );
}
