import { useQuery } from '@tanstack/react-query';
import { CircleCheck, Unlink } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/common/words';
import { useMayChangeNetworks } from '@/components/account/caller';
import { deployApi } from '@/components/client/deploy-api';
import { networkKey, useAction } from '@/components/client/queries';
import { Button } from '@/components/ui/button';
import { plural } from '@/components/ui/format';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import type { Planned } from '../compile/use-compiler';
import { isCostly, WhatIfTable, type Picking } from './what-if-table';

interface WhatIfReportProps extends Picking {
  networkId: string;
  plan: Planned;
}

const LONGER_SECONDS = 600;

export function WhatIfReport({ networkId, plan, ...picking }: WhatIfReportProps): ReactNode {
  const mayChange = useMayChangeNetworks();
  const queryKey = [...networkKey(networkId), 'what-if', plan.id];
  const { data, error, refetch } = useQuery({
    queryKey,
    queryFn: () => deployApi.whatIf(networkId, plan.id),
  });
  const ask = useAction(queryKey, (seconds: number | undefined) =>
    deployApi.askWhatIf(networkId, plan.id, seconds),
  );
  const start = (): void => ask.mutate(undefined);

  if (error) return <Failed title="The report did not load" error={error} retry={refetch} />;
  if (data === undefined) return <Loading>Loading the report</Loading>;
  if (ask.isPending || data?.state === 'queued') return <Loading>Waiting for a worker</Loading>;
  if (data?.state === 'running') return <Loading>Planning around each link in turn</Loading>;
  const fault = ask.error ?? (data?.error ? new Error(data.error) : null);
  if (fault)
    return (
      <Failed
        title="The report could not be made"
        error={fault}
        retry={mayChange ? start : refetch}
      />
    );
  if (!data?.report) {
    const action = mayChange ? (
      <Button onClick={start}>Examine every link</Button>
    ) : (
      'An operator can ask for this report.'
    );
    return (
      <Empty icon={Unlink} title="What if a link fails?" action={action}>
        See what each link’s failure would cut off, and which guarantees it would cost, under
        revision {plan.policyRevision}. Nothing that is running is touched.
      </Empty>
    );
  }

  const { failures, unexamined } = data.report;
  if (failures.length + unexamined.length === 0) {
    return (
      <Empty icon={CircleCheck} title="No failure would cost anything">
        Under revision {plan.policyRevision}, no traffic crosses any link.
      </Empty>
    );
  }
  const costly = failures.filter(isCostly);
  const unavoidable = costly.filter(({ isolatesHost }) => isolatesHost).length;
  const more = mayChange && data.timeLimitSeconds < LONGER_SECONDS && (
    <Button onClick={() => ask.mutate(LONGER_SECONDS)}>Allow {LONGER_SECONDS / 60} minutes</Button>
  );
  return (
    <>
      <p role="status" aria-label="Summary" className="border-b px-3 py-2.5 text-sm figures">
        <b className="font-medium">
          {formatCount(costly.length)} of {plural(failures.length, 'link')} in use would cause a
          loss
        </b>{' '}
        <span className="text-muted">
          under revision {plan.policyRevision}
          {unavoidable > 0 && `, ${formatCount(unavoidable)} of them as a host’s only link`}.
        </span>
      </p>
      {unexamined.length > 0 && (
        <Notice severity="warning" className="border-b" action={more}>
          {plural(unexamined.length, 'link')} could not be examined in {data.timeLimitSeconds} s.
        </Notice>
      )}
      <WhatIfTable failures={failures} {...picking} />
    </>
  );
}
