import { Scissors, Waypoints } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { clamp } from '@/lib/common/clamp';
import { formatCount } from '@/lib/common/words';
import type { StatementView } from '@/lib/pipeline/views';
import { plural } from '@/components/ui/format';
import { Empty, Failed, Loading } from '@/components/ui/states';
import { useSize } from '@/components/ui/use-size';
import type { SelectedStatement } from '../compile/use-statement';
import { Automaton, AUTOMATON_WIDTH } from './automaton';
import { rowsOf } from './geometry';
import { describePart } from './marks';
import { Product } from './product';
import { Topology } from './topology';
import { useMarking, type Marking } from './use-marking';

interface DrawingProps {
  name: string;
  selected: NonNullable<StatementView['selected']>;
}

/** Leaves room for a scroll bar, whose coming would otherwise change the size that called for it. */
const SLACK = 12;

function Caption({
  name,
  selected: { route },
  marking,
}: DrawingProps & { marking: Marking }): ReactNode {
  const { graph, part, marks } = marking;
  const { vertices, edges, omittedVertices } = graph;
  return (
    <div className="flex h-8 shrink-0 items-center gap-4 border-t px-3 text-sm text-muted">
      <h3 className="max-w-1/3 shrink-0 truncate text-ink">
        <b className="font-semibold">{name}</b> from {route.src} to {route.dst}
      </h3>
      <p
        role="status"
        aria-label="Marked part"
        className={`min-w-0 flex-1 truncate ${part ? 'text-ink' : ''}`}
      >
        {part && marks ? (
          describePart(graph, part, marks)
        ) : (
          <>
            Each way from s to t is an allowed path. The chosen one is{' '}
            <b className="font-semibold text-accent">bold</b>.
          </>
        )}
      </p>
      <p className="flex shrink-0 items-center gap-1.5 figures">
        {omittedVertices > 0 ? (
          <>
            <Scissors aria-hidden size={13} className="text-warn" />
            <span className="text-ink">Cut down to the part around the path:</span>
            {formatCount(vertices.length)} of {formatCount(vertices.length + omittedVertices)}{' '}
            vertices
          </>
        ) : (
          `${plural(vertices.length, 'vertex', 'vertices')} · ${plural(edges.length, 'edge')}`
        )}
      </p>
    </div>
  );
}

const Drawing = memo(function Drawing(props: DrawingProps) {
  const marking = useMarking(props.selected.productGraph);
  const [side, sideRoom] = useSize();
  const [frame, room] = useSize();
  const rows = rowsOf(marking.graph.states.length, room.height - SLACK);
  return (
    <div className="flex h-full flex-col">
      <div className="flex min-h-0 flex-1">
        <div className="flex w-[clamp(15rem,24vw,28rem)] shrink-0 flex-col">
          <p aria-hidden className="h-7 pt-2.25 text-center text-xs font-medium text-muted">
            Topology
          </p>
          <div ref={side} className="min-h-0 flex-1 overflow-hidden">
            {sideRoom.width > 0 && (
              <Topology
                marking={marking}
                width={sideRoom.width}
                height={clamp(sideRoom.height, 96, rows.height - 28)}
              />
            )}
          </div>
        </div>
        <div ref={frame} className="min-w-0 flex-1">
          <div className="flex h-full items-start overflow-auto">
            {room.width > 0 && (
              <>
                <Automaton marking={marking} rows={rows} />
                <Product
                  marking={marking}
                  rows={rows}
                  room={room.width - AUTOMATON_WIDTH - SLACK}
                />
              </>
            )}
          </div>
        </div>
      </div>
      <Caption {...props} marking={marking} />
    </div>
  );
});

export function ProductGraph({
  statement,
}: {
  statement: SelectedStatement | undefined;
}): ReactNode {
  const view = statement?.view;
  if (view?.isError)
    return (
      <Failed title="The product graph did not load" error={view.error} retry={view.refetch} />
    );
  if (view && !view.data) return <Loading>Loading the product graph</Loading>;
  if (view?.data?.selected) return <Drawing name={view.data.name} selected={view.data.selected} />;
  return (
    <Empty icon={Waypoints} title="No product graph">
      {view
        ? 'This statement has no path. Select one that has.'
        : 'It is drawn once the policy compiles.'}
    </Empty>
  );
}
