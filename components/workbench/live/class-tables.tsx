import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { formatRate } from '@/lib/common/rates';
import type { ClassRates, QueueRates } from '@/lib/deploy/telemetry/types';
import type { Link } from '@/lib/topology/model';
import { SimulatedBadge } from '@/components/ui/badge';
import { Select } from '@/components/ui/fields';
import { Loading } from '@/components/ui/states';
import { select, selectPart, useSelection } from '../use-selection';
import { RateTable, type Row } from './rate-table';
import type { Running } from './use-running';

function classRow(rates: ClassRates, hasOwner: boolean): Row {
  const { statement, src, dst, minBps, maxBps } = rates;
  const limits = [
    ...(minBps > 0 ? [`≥ ${formatRate(minBps, 3)}`] : []),
    ...(maxBps === null ? [] : [`≤ ${formatRate(maxBps, 3)}`]),
  ];
  return {
    key: JSON.stringify([statement, src, dst]),
    title: dst === null ? `All from ${src}` : `${src} → ${dst}`,
    owner: hasOwner ? statement : undefined,
    limits: limits.join('\n') || 'none',
    rates: [rates.offeredBps, rates.sentBps, rates.dropBps],
    backlogBytes: rates.backlogBytes,
    onSelect: () =>
      select({ statement, src: dst ? src : undefined, dst: dst ?? undefined, inspect: undefined }),
  };
}

function queueRow(rates: QueueRates, { a, b }: Link, hasOwner: boolean): Row {
  const { link, from, statement, minBps } = rates;
  return {
    key: JSON.stringify([link, from, statement]),
    title: from === 'a' ? `${a} → ${b}` : `${b} → ${a}`,
    owner: hasOwner ? (statement ?? 'best effort') : undefined,
    limits: statement === null ? 'shared' : `≥ ${formatRate(minBps, 3)}`,
    rates: [rates.sentBps, rates.dropBps],
    backlogBytes: rates.backlogBytes,
    onSelect: () => selectPart({ link }),
  };
}

interface ClassTablesProps {
  running: Running;
  statement: string | undefined;
  link: number | undefined;
  toolbar: HTMLElement | null;
}

/** The busy classes and queues of whichever the inspector shows: a link, or else a statement. */
export function ClassTables({ running, toolbar, ...selected }: ClassTablesProps): ReactNode {
  const { now, topology, simulated } = running;
  const [showsAll, setShowsAll] = useState(false);
  const { inspect } = useSelection();
  const ends = inspect && selected.link !== undefined ? topology.links[selected.link] : undefined;
  const subject = ends ? `${ends.a} – ${ends.b}` : selected.statement;
  const link = !showsAll && ends ? selected.link : undefined;
  const statement = showsAll || ends ? undefined : selected.statement;
  if (!now) return <Loading>Waiting for counters</Loading>;

  let { classes, queues } = now;
  const isBestEffort = !queues.some((queue) => queue.statement === statement);
  if (link !== undefined) {
    queues = queues.filter((queue) => queue.link === link);
    const queued = new Set(queues.map((queue) => queue.statement));
    classes = classes.filter((each) => queued.has(each.statement));
  } else if (statement !== undefined) {
    classes = classes.filter((each) => each.statement === statement);
    queues = queues.filter((queue) => queue.statement === (isBestEffort ? null : statement));
  }

  const controls = (
    <>
      {simulated && <SimulatedBadge />}
      {subject !== undefined && (
        <Select
          aria-label="Classes and queues of"
          className="max-w-48"
          value={String(showsAll)}
          onChange={({ target }) => setShowsAll(target.value === 'true')}
        >
          <option value="false">Of {subject}</option>
          <option value="true">Of the whole network</option>
        </Select>
      )}
    </>
  );
  const hasOwner = statement === undefined;
  return (
    <div className="grid min-h-0 grid-cols-[15fr_13fr] grid-rows-1 divide-x">
      {toolbar && createPortal(controls, toolbar)}
      <RateTable
        label="Classes"
        limits="Limits"
        columns={['Offered', 'Sent', 'Dropped']}
        rows={classes.map((rates) => classRow(rates, hasOwner))}
        empty={
          link === undefined
            ? 'None is sending. Only a class with a guarantee, a cap or a rule of its own is counted apart.'
            : 'No statement with a guarantee on this link is sending.'
        }
        isPartial={now.partial.includes('classes')}
      />
      <RateTable
        label={!hasOwner && isBestEffort && queues.length > 0 ? 'All shared queues' : 'Queues'}
        limits="Guarantee"
        columns={['Sent', 'Dropped']}
        rows={queues.map((rates) => queueRow(rates, topology.links[rates.link], hasOwner))}
        empty="All are idle."
        isPartial={now.partial.includes('queues')}
      />
    </div>
  );
}
