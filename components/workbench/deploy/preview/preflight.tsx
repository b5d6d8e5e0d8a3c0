import type { UseQueryResult } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Mismatch } from '@/lib/api/agents';
import { hasErrors } from '@/lib/common/diagnostic';
import { Button } from '@/components/ui/button';
import { DiagnosticList } from '@/components/ui/diagnostic-list';
import { plural } from '@/components/ui/format';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { showSection } from '../sections';

/** Such as `2 errors, 1 warning`. It is empty when there are neither. */
export function tally(mismatches: Mismatch[]): string {
  const counts = (['error', 'warning'] as const).flatMap((kind) => {
    const count = mismatches.filter(({ severity }) => severity === kind).length;
    return count > 0 ? plural(count, kind) : [];
  });
  return counts.join(', ');
}

export function PreflightFindings({ query }: { query: UseQueryResult<Mismatch[]> }): ReactNode {
  const { data, error, refetch } = query;
  if (error) return <Failed title="The pre-flight did not load" error={error} retry={refetch} />;
  if (!data) return <Loading>Comparing the devices with the plan</Loading>;
  if (data.length === 0) {
    return (
      <Empty icon={CircleCheck} title="Pre-flight passed">
        The agents report all that the plan needs of the devices.
      </Empty>
    );
  }
  const errorsFirst = data.toSorted(
    (a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'),
  );
  return (
    <>
      <Notice
        severity={hasErrors(data) ? 'error' : 'notice'}
        className="border-b px-5"
        action={<Button onClick={() => showSection('agents')}>Open Agents</Button>}
      >
        {hasErrors(data)
          ? 'Nothing can be deployed until the errors are mended.'
          : 'None of these stops the deployment.'}
      </Notice>
      <div className="px-2 py-1">
        <DiagnosticList label="Pre-flight" diagnostics={errorsFirst} />
      </div>
    </>
  );
}
