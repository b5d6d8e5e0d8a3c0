import { Waypoints } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { StatementView } from '@/lib/pipeline/views';
import { plural } from '@/components/ui/format';
import { Empty, Failed, Loading, Notice } from '@/components/ui/states';
import { useSize } from '@/components/ui/use-size';
import type { SelectedStatement } from '../compile/use-statement';
import { Figure } from './figure';

interface DrawingProps {
  name: string;
  selected: NonNullable<StatementView['selected']>;
}

const Drawing = memo(function Drawing({ name, selected: { route, productGraph } }: DrawingProps) {
  const [frame, room] = useSize();
  const { vertices, edges, omittedVertices } = productGraph;
  return (
    <div className="flex h-full">
      <div className="grid w-64 shrink-0 content-start gap-2 overflow-y-auto border-r p-3 text-sm wrap-anywhere text-muted">
        <h3 className="text-base text-ink">
          <b className="font-semibold">{name}</b> from {route.src} to {route.dst}
        </h3>
        {omittedVertices > 0 && (
          <Notice severity="notice" className="rounded-md text-ink">
            Cut down to the part around the path:{' '}
            {plural(omittedVertices, 'vertex is', 'vertices are')} not shown.
          </Notice>
        )}
        <p>
          The path expression crossed with the network: a row for each state of its automaton, a
          column for each location.
        </p>
        <p>
          Every way from s to t is a path that the statement allows. The chosen one is{' '}
          <b className="font-semibold text-accent">bold</b>. An edge with a label applies that
          function.
        </p>
        <p className="figures">
          {plural(vertices.length, 'vertex', 'vertices')} · {plural(edges.length, 'edge')}
        </p>
      </div>
      <div ref={frame} tabIndex={0} className="flex min-w-0 flex-1 overflow-auto">
        {room.width > 0 && <Figure graph={productGraph} room={room} />}
      </div>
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
