import type { ReactNode } from 'react';
import { formatRate } from '@/lib/common/rates';
import type { Measured } from '@/lib/deploy/telemetry/types';
import { formatMeasured } from '@/components/ui/format';

export const USE_ROW = 'h-7 *:pl-1.5 *:last:pr-3';

interface RateCellsProps {
  reservedBps: number;
  /** Undefined while nothing is measured, when the table has no such column. */
  measuredBps: Measured | undefined;
}

export function RateCells({ reservedBps, measuredBps }: RateCellsProps): ReactNode {
  return (
    <>
      <td className={reservedBps > 0 ? '' : 'text-muted'}>
        {reservedBps > 0 ? formatRate(reservedBps, 3) : '–'}
      </td>
      {measuredBps !== undefined && (
        <td className={measuredBps ? '' : 'text-muted'}>{formatMeasured(measuredBps)}</td>
      )}
    </>
  );
}
