import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { ClassUse, Direction, Part } from '@/lib/pipeline/usage';
import { inspectApi, type PlanRef } from '@/components/client/inspect-api';
import { hopsOfRoute } from '@/components/map/marks';
import { Pager } from '@/components/ui/pager';
import { InlineFailed, InlineLoading } from '../facts';
import { SelectionLink } from '../selection-link';
import { usePointing } from '../use-pointing';
import type { MeasuredUse } from './measured';
import { RateCells, USE_ROW } from './rate-cells';

const PAGE_SIZE = 8;

/** One direction of a link or a node, under one plan. */
export interface Way {
  plan: PlanRef;
  part: Part;
  direction: Direction;
  measured: MeasuredUse | undefined;
}

interface ClassRowProps {
  use: ClassUse;
  statement: string;
  measured: Way['measured'];
}

function ClassRow({ use, statement, measured }: ClassRowProps): ReactNode {
  const { src, dst, reservedBps } = use;
  const pointing = usePointing(() => ({ hops: hopsOfRoute(use), nodes: [src, dst] }));
  return (
    <tr className={`${USE_ROW} bg-canvas text-xs hover:bg-hover`} {...pointing}>
      <th scope="row" className="pl-7! text-left font-normal">
        <SelectionLink
          to={{ statement, src, dst, inspect: undefined }}
          title={use.path.join(' → ')}
          className="block truncate hover:underline"
        >
          {src} → {dst}
        </SelectionLink>
      </th>
      <RateCells
        reservedBps={reservedBps}
        measuredBps={measured && (reservedBps > 0 ? measured.ofClass(statement, src, dst) : null)}
      />
    </tr>
  );
}

/** The server pages them, since one statement may have a class for every pair of hosts. */
export function ClassRows({ way, statement }: { way: Way; statement: string }): ReactNode {
  const { plan, part, direction, measured } = way;
  const [offset, setOffset] = useState(0);
  const wanted = { statement, direction, offset, limit: PAGE_SIZE };
  const { data, error, refetch } = useQuery({
    queryKey: ['class-uses', plan.compilationId, part, wanted],
    queryFn: () => inspectApi.classUses(plan, part, wanted),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 30_000,
  });
  const across = (content: ReactNode): ReactNode => (
    <tr className="bg-canvas">
      <td colSpan={measured ? 3 : 2} className="text-left whitespace-normal">
        {content}
      </td>
    </tr>
  );
  if (error) return across(<InlineFailed error={error} retry={refetch} />);
  if (!data) return across(<InlineLoading>Loading the classes</InlineLoading>);
  const { classes, total } = data;
  const lastOffset = Math.floor((total - 1) / PAGE_SIZE) * PAGE_SIZE;
  const turn = (by: number): void => setOffset(Math.min(lastOffset, offset + by * PAGE_SIZE));
  return (
    <>
      {classes.map((use) => (
        <ClassRow key={JSON.stringify([use.src, use.dst])} {...{ use, statement, measured }} />
      ))}
      {total > PAGE_SIZE &&
        across(
          <Pager
            page={{ items: classes, start: offset, size: PAGE_SIZE, total, turn }}
            of="classes"
          />,
        )}
    </>
  );
}
