import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Alert } from '@/lib/api/telemetry';
import { api } from '@/components/client/api';
import { Badge, SimulatedBadge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { formatMeasured, plural } from '@/components/ui/format';
import { Pager, usePage } from '@/components/ui/pager';
import { Notice } from '@/components/ui/states';
import { select, selectStatement } from '../use-selection';
import { formatMoment } from './clock';

export const alertsKey = (networkId: string): string[] => ['alerts', networkId];

/** Open ones first. The feed keeps them fresh. */
export function useAlerts(networkId: string): Alert[] {
  const query = useQuery({ queryKey: alertsKey(networkId), queryFn: () => api.alerts(networkId) });
  return query.data?.alerts ?? [];
}

export const isOpen = ({ clearedAt }: Alert): boolean => clearedAt === null;

const CAUSES: Record<Alert['cause'], string> = {
  loss: 'Packets are lost on the way',
  congestion: 'A full queue holds it back',
};

function show({ statement }: Alert): void {
  selectStatement(statement);
  select({ view: undefined, tab: 'statements' });
}

export function AlertBanner({ alerts }: { alerts: Alert[] }): ReactNode {
  const open = alerts.filter(isOpen);
  const [first] = open;
  if (!first) return null;
  const action =
    open.length > 1 ? (
      <Button onClick={() => select({ view: undefined, tab: 'alerts' })}>Show all</Button>
    ) : (
      <Button onClick={() => show(first)}>Show its chart</Button>
    );
  return (
    <Notice severity="error" className="border-b" action={action}>
      <span className="font-semibold">
        The guarantee of {first.statement} is not met
        {open.length > 1 && `, nor ${plural(open.length - 1, 'other')}`}.
      </span>{' '}
      {CAUSES[first.cause]}. At {formatMoment(Date.parse(first.raisedAt))} it got{' '}
      {formatMeasured(first.deliveredBps)}, and is promised {formatMeasured(first.promisedBps)}.{' '}
      {first.simulated && <SimulatedBadge />}
    </Notice>
  );
}

export function AlertTable({ alerts }: { alerts: Alert[] }): ReactNode {
  const page = usePage(alerts, 50);
  return (
    <>
      <table aria-label="Alerts" className="w-full table-fixed text-left text-sm">
        <thead className="text-xs text-muted">
          <tr className="h-9 *:px-3 *:font-medium">
            <th className="w-1/5">Statement</th>
            <th className="w-44">Raised</th>
            <th className="w-44">Ended</th>
            <th>Cause</th>
            <td className="w-24" />
            <th className="w-28 text-right">Delivered then</th>
            <th className="w-28 text-right">Promised</th>
          </tr>
        </thead>
        <tbody className="figures">
          {page.items.map((alert) => (
            <tr
              key={alert.id}
              onClick={() => show(alert)}
              className="h-8 cursor-pointer border-t *:truncate *:px-3 hover:bg-hover"
            >
              <th scope="row">
                <button className="font-medium">{alert.statement}</button>
              </th>
              <td>{formatMoment(Date.parse(alert.raisedAt))}</td>
              <td>
                {alert.clearedAt ? (
                  formatMoment(Date.parse(alert.clearedAt))
                ) : (
                  <Badge tone="bad">Open</Badge>
                )}
              </td>
              <td className="text-muted">{CAUSES[alert.cause]}</td>
              <td>{alert.simulated && <SimulatedBadge />}</td>
              <td className="text-right">{formatMeasured(alert.deliveredBps)}</td>
              <td className="text-right">{formatMeasured(alert.promisedBps)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Pager page={page} of="alerts" />
    </>
  );
}
