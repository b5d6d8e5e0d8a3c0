import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import type { StatementReport } from '@/lib/pipeline/report';
import { api } from '@/components/client/api';
import { SimulatedBadge } from '@/components/ui/badge';
import { formatMeasured, plural } from '@/components/ui/format';
import { useWorkbench } from '../use-workbench';

const MOST_PAIRS = 4;
const PART = 'border-t px-3 py-2';

function Figure({ of, children }: { of: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex justify-between gap-4">
      <dt className="text-muted">{of}</dt>
      <dd className="figures">{children}</dd>
    </div>
  );
}

function Pairs({ planId, report }: { planId: string; report: StatementReport }): ReactNode {
  const { network } = useWorkbench();
  const { data, isError } = useQuery({
    queryKey: ['pairs', planId, report.name],
    queryFn: async () =>
      (await api.statement(network.id, planId, report.name)).routes.slice(0, MOST_PAIRS),
    staleTime: Infinity,
    gcTime: 30_000,
  });
  if (!data) {
    const news = isError ? 'The pairs did not load.' : 'Loading the pairs…';
    return <p className={`${PART} text-muted`}>{news}</p>;
  }
  return (
    <ul aria-label="Pairs" className={PART}>
      {data.map(({ src, dst, minBps }, index) => (
        <li key={index} className="flex justify-between gap-4">
          <span className="truncate">
            {src} → {dst}
          </span>
          {minBps > 0 && <span className="shrink-0 text-muted figures">{formatRate(minBps)}</span>}
        </li>
      ))}
      {report.classes > data.length && (
        <li className="text-muted">and {formatCount(report.classes - data.length)} more</li>
      )}
    </ul>
  );
}

function LiveRates({ name }: { name: string }): ReactNode {
  const { running } = useWorkbench().live;
  if (!running?.compilation.report.statements.some((each) => each.name === name)) return null;
  const { now, simulated, compilation } = running;
  // A complete sample leaves out only the statements that carry nothing.
  const idle = now && !now.partial.includes('statements') ? 0 : null;
  const rates = now?.statements.find((each) => each.name === name);
  return (
    <div className={PART}>
      <p className="flex items-center justify-between gap-4 font-medium">
        Now, under revision {compilation.policyRevision} {simulated && <SimulatedBadge />}
      </p>
      <dl>
        <Figure of="Sent">{formatMeasured(rates ? rates.sentBps : idle)}</Figure>
        <Figure of="Delivered">{formatMeasured(rates ? rates.deliveredBps : idle)}</Figure>
      </dl>
    </div>
  );
}

/** A statement's pairs and rates, as the newest plan has them. */
export function StatementCard({ name }: { name: string }): ReactNode {
  const { plan, current } = useWorkbench().compiler;
  const report = plan?.report.statements.find((each) => each.name === name);
  return (
    <div role="tooltip" className="w-68 text-sm">
      <p className="flex justify-between gap-4 px-3 py-2">
        <span className="truncate font-mono font-bold">{name}</span>{' '}
        <span className="shrink-0 text-muted figures">
          {report ? plural(report.classes, 'pair') : 'not compiled yet'}
        </span>
      </p>
      {report?.drops && <p className={PART}>Its packets are dropped.</p>}
      {plan && report && !report.drops && (
        <>
          <dl className={PART}>
            <Figure of="Guarantee">{report.minBps > 0 ? formatRate(report.minBps) : 'none'}</Figure>
            <Figure of="Cap">
              {report.maxBps === undefined ? 'none' : formatRate(report.maxBps)}
            </Figure>
          </dl>
          {report.classes > 0 && <Pairs planId={plan.id} report={report} />}
        </>
      )}
      <LiveRates name={name} />
      {plan && report && plan.id !== current?.id && (
        <p className={`${PART} text-muted`}>As compiled from revision {plan.policyRevision}.</p>
      )}
    </div>
  );
}
