import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import type { Sample } from '@/lib/api/types';
import type { BottleneckReport } from '@/lib/compiler/overload';
import type { StatementView } from '@/lib/pipeline/views';
import type { Topology } from '@/lib/topology/model';
import { countsOf, formatCounts } from '@/components/ui/format';
import { Failed, Loading } from '@/components/ui/states';
import { useTheme } from '@/components/ui/theme';
import { AskIfLarge } from './ask-if-large';
import type { MapGraph } from './map-graph';
import type { Picked } from './marks';
import { NodeGlyph } from './node-glyph';
import { ZoomButtons } from './zoom-buttons';

interface TopologyMapProps extends Picked {
  topology: Topology;
  statement?: StatementView;
  bottleneck?: BottleneckReport['links'];
  /** Indexes of the links that are down. */
  down?: number[];
  load?: Sample['links'];
  onPick?: (picked: Picked) => void;
  /** More entries for the legend. */
  children?: ReactNode;
}

export function TopologyMap(props: TopologyMapProps): ReactNode {
  return (
    <AskIfLarge topology={props.topology}>
      <MapCanvas {...props} />
    </AskIfLarge>
  );
}

function MapCanvas(props: TopologyMapProps): ReactNode {
  const { topology, statement, bottleneck, down, load, node, link, onPick, children } = props;
  const container = useRef<HTMLDivElement>(null);
  const [drawn, setDrawn] = useState<{ topology: Topology; graph: MapGraph }>();
  const [error, setError] = useState<Error>();
  const graph = drawn?.topology === topology ? drawn.graph : undefined;
  const theme = useTheme();
  const pick = useEffectEvent((picked: Picked) => onPick?.(picked));

  useEffect(() => {
    let made: MapGraph | undefined;
    let wanted = true;
    // A canvas keeps the font that it first drew with.
    Promise.all([import('./map-graph'), document.fonts.ready])
      .then(([{ MapGraph }]) => {
        if (!wanted) return;
        made = new MapGraph(container.current!, topology, (picked) => pick(picked));
        setDrawn({ topology, graph: made });
      })
      .catch(setError);
    return () => {
      wanted = false;
      made?.destroy();
    };
  }, [topology]);
  useEffect(() => graph?.restyle(), [graph, theme]);
  useEffect(() => graph?.showStatement(statement), [graph, statement]);
  useEffect(() => graph?.showBottleneck(bottleneck), [graph, bottleneck]);
  useEffect(() => graph?.showDown(down), [graph, down]);
  useEffect(() => graph?.showLoad(load), [graph, load]);
  useEffect(() => graph?.showPicked({ node, link }), [graph, node, link]);

  if (error) {
    return (
      <Failed title="The map could not be drawn" error={error} retry={() => location.reload()} />
    );
  }
  const kinds = (['switch', 'host', 'middlebox'] as const).filter((kind) =>
    topology.nodes.some((each) => each.kind === kind),
  );
  return (
    <div className="relative size-full overflow-hidden bg-canvas bg-[radial-gradient(var(--line)_1px,transparent_1px)] bg-size-[20px_20px]">
      <div
        ref={container}
        role="img"
        aria-label={`Map: ${formatCounts(countsOf(topology))}`}
        aria-busy={!graph}
        className="size-full"
      />
      {!graph && (
        <div className="absolute inset-0">
          <Loading>Drawing the map</Loading>
        </div>
      )}
      <ul
        aria-label="Legend"
        className="absolute bottom-2 left-2 flex max-w-[calc(100%-8rem)] flex-wrap items-center gap-x-3 rounded bg-canvas/90 px-1.5 py-1 text-xs text-muted *:flex *:items-center *:gap-1.5"
      >
        {kinds.map((kind) => (
          <li key={kind} className="capitalize">
            <NodeGlyph kind={kind} /> {kind}
          </li>
        ))}
        {children}
      </ul>
      <ZoomButtons graph={graph} />
    </div>
  );
}
