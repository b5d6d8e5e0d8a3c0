import { useEffect, useEffectEvent, useRef, type DragEvent, type ReactNode } from 'react';
import type { Drawing, Parts } from '@/lib/topology/edit/drawing';
import type { Problem } from '@/lib/topology/edit/problems';
import { ZoomButtons } from '@/components/map/zoom-buttons';
import { countsOf, formatCounts } from '@/components/ui/format';
import { useTheme } from '@/components/ui/theme';
import { DrawingGraph, type Gesture, type Tool } from './drawing-graph';
import { draggedKind } from './palette';

interface DrawingCanvasProps {
  /** The canvas makes it, and its owner holds it. */
  graph: DrawingGraph | undefined;
  onGraph: (graph: DrawingGraph | undefined) => void;
  drawing: Drawing;
  problems: Problem[];
  selection: Parts;
  tool: Tool;
  readOnly: boolean;
  onGesture: (gesture: Gesture) => void;
  /** Lies over the canvas. */
  children: ReactNode;
}

export function DrawingCanvas(props: DrawingCanvasProps): ReactNode {
  const { graph, onGraph, drawing, problems, selection, tool, readOnly, onGesture } = props;
  const container = useRef<HTMLDivElement>(null);
  const theme = useTheme();
  const report = useEffectEvent(onGesture);

  useEffect(() => {
    let made: DrawingGraph | undefined;
    let wanted = true;
    // A canvas keeps the font that it first drew with.
    void document.fonts.ready.then(() => {
      if (!wanted) return;
      made = new DrawingGraph(container.current!, readOnly, (gesture) => report(gesture));
      onGraph(made);
    });
    return () => {
      wanted = false;
      onGraph(undefined);
      made?.destroy();
    };
  }, [readOnly, onGraph]);
  useEffect(() => graph?.restyle(), [graph, theme]);
  useEffect(() => graph?.setTool(tool), [graph, tool]);
  useEffect(() => graph?.show(drawing, problems), [graph, drawing, problems]);
  useEffect(() => graph?.showSelection(drawing, selection), [graph, drawing, selection]);
  useEffect(() => graph?.fit(), [graph]);

  function onDrag(event: DragEvent): void {
    const node = draggedKind(event.dataTransfer);
    if (!node || !graph || readOnly) return;
    event.preventDefault();
    if (event.type !== 'drop') return;
    onGesture({ kind: 'add', node, at: graph.placeAt(event.clientX, event.clientY) });
  }

  return (
    <div
      className="relative size-full overflow-hidden bg-canvas bg-[radial-gradient(var(--line)_1px,transparent_1px)]"
      onDragOver={onDrag}
      onDrop={onDrag}
    >
      <div
        ref={container}
        role="img"
        aria-label={`Drawing: ${formatCounts(countsOf(drawing))}`}
        aria-busy={!graph}
        className="size-full"
      />
      {props.children}
      <ZoomButtons graph={graph} />
    </div>
  );
}
