import { ChevronLeft, ChevronRight, MoveRight, X } from 'lucide-react';
import { useEffect, useMemo, useRef, type KeyboardEvent, type ReactNode } from 'react';
import type { TraceReport } from '@/lib/deploy/trace/report';
import type { Topology } from '@/lib/topology/model';
import { NodeGlyph } from '@/components/map/node-glyph';
import { Badge } from '@/components/ui/badge';
import { IconButton } from '@/components/ui/button';
import { chooseHop } from './trace-address';

interface HopStripProps {
  trace: TraceReport;
  topology: Topology;
  current: number;
  isDropped: boolean;
}

/** Every hop in a row. The arrow keys step through them. */
export function HopStrip({
  trace: { hops },
  topology,
  current,
  isDropped,
}: HopStripProps): ReactNode {
  const kinds = useMemo(
    () => new Map(topology.nodes.map(({ name, kind }) => [name, kind])),
    [topology],
  );
  const list = useRef<HTMLOListElement>(null);
  const last = hops.length - 1;
  useEffect(() => {
    const button = list.current?.querySelector<HTMLElement>('[aria-current]');
    button?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (list.current?.contains(document.activeElement)) button?.focus();
  }, [current]);

  function onKeyDown(event: KeyboardEvent): void {
    const next = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    step(next);
  }
  function step(next: number): void {
    if (next >= 0 && next <= last) chooseHop(next);
  }

  return (
    <div
      onKeyDown={onKeyDown}
      className="flex h-10 shrink-0 items-center gap-1 border-b px-2 [&>[aria-disabled=true]]:opacity-35"
    >
      {/* Not `disabled`, which would take the focus away at either end. */}
      <IconButton
        icon={ChevronLeft}
        label="Previous hop"
        aria-disabled={current === 0}
        onClick={() => step(current - 1)}
      />
      <IconButton
        icon={ChevronRight}
        label="Next hop"
        aria-disabled={current === last}
        onClick={() => step(current + 1)}
      />
      <ol
        ref={list}
        aria-label="Hops"
        className="flex h-full min-w-0 flex-1 items-center overflow-x-auto"
      >
        {hops.map((hop, index) => (
          <li key={index} className="flex shrink-0 items-center">
            {index > 0 && (
              <MoveRight
                aria-hidden
                size={14}
                className={`mx-0.5 ${index <= current ? 'text-accent' : 'text-wire'}`}
              />
            )}
            <button
              type="button"
              aria-current={index === current ? 'step' : undefined}
              tabIndex={index === current ? 0 : -1}
              title={hop.node}
              onClick={() => chooseHop(index)}
              className="flex h-7 scroll-mx-12 items-center gap-1.5 rounded-md px-2 text-sm font-medium ring-accent ring-inset hover:bg-hover aria-[current]:bg-accent-wash aria-[current]:ring"
            >
              <NodeGlyph kind={kinds.get(hop.node) ?? 'switch'} />
              <span className="max-w-36 truncate">{hop.node}</span>
              {hop.function !== undefined && <Badge tone="accent">{hop.function}</Badge>}
              {isDropped && index === last && (
                <X role="img" aria-label="dropped" size={14} strokeWidth={3} className="text-bad" />
              )}
            </button>
          </li>
        ))}
      </ol>
    </div>
  );
}
