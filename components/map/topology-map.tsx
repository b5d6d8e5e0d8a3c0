import {
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import type { Topology } from '@/lib/topology/model';
import { countsOf, formatCounts } from '@/components/ui/format';
import { Failed, Loading } from '@/components/ui/states';
import { useTheme } from '@/components/ui/theme';
import { AskIfLarge } from './ask-if-large';
import { describeMarks } from './describe-marks';
import type { Hover, MapGraph } from './map-graph';
import { MapTooltip } from './map-tooltip';
import type { Marks, Picked } from './marks';
import { NodeGlyph } from './node-glyph';
import { placesOf } from './places';
import { ZOOM_STEP, ZoomButtons } from './zoom-buttons';

const PAN_STEP = 60;

const KEYS: Record<string, (graph: MapGraph) => void> = {
  ArrowLeft: (graph) => graph.panBy({ x: PAN_STEP, y: 0 }),
  ArrowRight: (graph) => graph.panBy({ x: -PAN_STEP, y: 0 }),
  ArrowUp: (graph) => graph.panBy({ x: 0, y: PAN_STEP }),
  ArrowDown: (graph) => graph.panBy({ x: 0, y: -PAN_STEP }),
  '+': (graph) => graph.zoomBy(ZOOM_STEP),
  '=': (graph) => graph.zoomBy(ZOOM_STEP),
  '-': (graph) => graph.zoomBy(1 / ZOOM_STEP),
  '0': (graph) => graph.fit(),
};

interface TopologyMapProps extends Marks {
  topology: Topology;
  /** Whether `load` is from the simulator. */
  isSimulated?: boolean;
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
  const { topology, isSimulated, onPick, children } = props;
  const { statement, spotlight, bottleneck, down, reserved, load, node, link } = props;
  const marks = useMemo(
    () => ({ statement, spotlight, bottleneck, down, reserved, load, node, link }),
    [statement, spotlight, bottleneck, down, reserved, load, node, link],
  );
  const surface = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [drawn, setDrawn] = useState<{ topology: Topology; graph: MapGraph; hover?: Hover }>();
  const [error, setError] = useState<Error>();
  const { graph, hover } = (drawn?.topology === topology && drawn) || {};
  const theme = useTheme();
  const pick = useEffectEvent((picked: Picked) => onPick?.(picked));

  useEffect(() => {
    let made: MapGraph | undefined;
    let wanted = true;
    // A canvas keeps the font that it first drew with.
    Promise.all([import('./map-graph'), placesOf(topology), document.fonts.ready])
      .then(([{ MapGraph }, places]) => {
        if (!wanted) return;
        made = new MapGraph(surface.current!, canvas.current!, topology, places, {
          onPick: (picked) => pick(picked),
          onHover: (part) => setDrawn({ topology, graph: made!, hover: part }),
        });
        setDrawn({ topology, graph: made });
      })
      .catch(setError);
    return () => {
      wanted = false;
      made?.destroy();
    };
  }, [topology]);
  useEffect(() => graph?.recolor(), [graph, theme]);
  useEffect(() => graph?.show(marks), [graph, marks]);

  function onKeyDown(event: KeyboardEvent): void {
    if (!graph || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Escape') onPick?.({});
    if (!Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    KEYS[event.key](graph);
  }

  if (error) {
    return (
      <Failed title="The map could not be drawn" error={error} retry={() => location.reload()} />
    );
  }
  const kinds = (['switch', 'host', 'middlebox'] as const).filter((kind) =>
    topology.nodes.some((each) => each.kind === kind),
  );
  return (
    <div className="relative size-full overflow-hidden bg-canvas bg-[radial-gradient(var(--line)_1px,transparent_1px)] bg-size-[20px_20px] [container-type:size]">
      <canvas ref={canvas} aria-hidden className="absolute size-full origin-top-left" />
      <div
        ref={surface}
        role="img"
        tabIndex={0}
        aria-label={`Map: ${formatCounts(countsOf(topology))}`}
        aria-description={describeMarks(topology, marks)}
        aria-busy={!graph}
        onKeyDown={onKeyDown}
        data-pointing={hover && onPick && ''}
        className="relative size-full -outline-offset-2 *:opacity-0 data-pointing:cursor-pointer"
      />
      {!graph && (
        <div className="absolute inset-0">
          <Loading>Drawing the map</Loading>
        </div>
      )}
      <ul
        aria-label="Legend"
        className="pointer-events-none absolute bottom-2 left-2 flex max-w-[calc(100%-7rem)] flex-wrap items-center gap-x-3 rounded bg-canvas/90 px-1.5 py-1 text-xs text-muted *:flex *:items-center *:gap-1.5"
      >
        {kinds.map((kind) => (
          <li key={kind} className={`capitalize ${children ? '@max-lg:hidden!' : ''}`}>
            <NodeGlyph kind={kind} /> {kind}
          </li>
        ))}
        {children}
      </ul>
      <ZoomButtons graph={graph} />
      {hover && <MapTooltip {...{ hover, topology, marks, isSimulated }} />}
    </div>
  );
}
