import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ScanText } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GrantPreview, GrantTrial } from '@/lib/api/delegations';
import type { Grant } from '@/lib/delegation/types';
import { Spinner } from '@/components/ui/button';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { PaneBar } from '@/components/ui/tabs';
import { useSettled } from '@/components/ui/use-settled';
import { PolicyText } from '@/components/workbench/editor/policy-text';
import { formatLimits } from '../words';

const PAUSE_MS = 300;

export interface Outcome {
  preview?: GrantPreview;
  refusal?: string;
  error: Error | null;
  /** Whether it is of the grant as it is now. */
  isCurrent: boolean;
  retry: () => unknown;
}

/** What the grant would hand over, asked at each pause in typing. */
export function useOutcome(
  grant: Grant | undefined,
  ask: (grant: Grant) => Promise<GrantTrial>,
): Outcome {
  const typed = grant && JSON.stringify(grant);
  const settled = useSettled(typed, PAUSE_MS);
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ['grant', settled],
    queryFn: () => ask(JSON.parse(settled!) as Grant),
    enabled: settled !== undefined,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const answer = data && 'refusal' in data ? data : { preview: data };
  return { ...answer, error, isCurrent: typed === settled && !isFetching, retry: refetch };
}

function Body({ preview, refusal, error, retry }: Outcome): ReactNode {
  if (error) return <Failed title="The projection did not load" error={error} retry={retry} />;
  if (refusal) {
    return (
      <Notice severity="error" className="m-3 rounded-md">
        {refusal}
      </Notice>
    );
  }
  if (!preview) return <Loading>Projecting the policy</Loading>;
  return <PolicyText label="Projection" text={preview.projection} />;
}

export function GrantOutcome({ outcome }: { outcome: Outcome | undefined }): ReactNode {
  return (
    <section aria-label="What the tenant gets" className="flex h-0 min-h-full flex-col border-l">
      <PaneBar>
        <h3 className="flex-1 text-sm font-medium">What the tenant gets</h3>
        {outcome && !outcome.isCurrent && <Spinner />}
        <p role="status" className="text-sm font-medium figures">
          {outcome?.preview && !outcome.error && formatLimits(outcome.preview)}
        </p>
      </PaneBar>
      {outcome ? (
        <Body {...outcome} />
      ) : (
        <Empty icon={ScanText} title="Say which packets, and what share">
          Their part of the policy is shown here, with its rates, before anything is saved.
        </Empty>
      )}
    </section>
  );
}
