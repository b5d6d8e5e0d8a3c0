import { useState, type KeyboardEvent, type ReactNode } from 'react';
import type { Part } from './marks';
import type { Marking } from './use-marking';

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

interface PictureProps {
  title: string;
  /** Said after the title to those who cannot see it. */
  summary: string;
  width: number;
  height: number;
  marking: Marking;
  /** What the arrow keys walk through, in order. */
  stops: Part[];
  /** The stop above or below one, where the picture has rows. */
  across?: (stop: number, rows: number) => number;
  className?: string;
  children: ReactNode;
}

/** One of the three drawings. It is one stop of the Tab key, and the arrow keys move within it. */
export function Picture(props: PictureProps): ReactNode {
  const { title, summary, width, height, marking, stops, across, className = '', children } = props;
  const [kept, setStop] = useState(0);
  const stop = Math.min(kept, stops.length - 1);

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    const isVertical = event.key === 'ArrowUp' || event.key === 'ArrowDown';
    const next =
      isVertical && across ? across(stop, step) : (stop + step + stops.length) % stops.length;
    const { kind, index } = stops[next];
    setStop(next);
    marking.focus(stops[next]);
    event.currentTarget
      .querySelector(`[data-part="${kind} ${index}"]`)
      ?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }

  return (
    <div
      role="application"
      aria-label={title}
      aria-description="The arrow keys mark each part in turn."
      tabIndex={0}
      onKeyDown={onKeyDown}
      onFocus={({ target }) => target.matches(':focus-visible') && marking.focus(stops[stop])}
      onBlur={() => marking.focus(undefined)}
      className={`shrink-0 rounded-md -outline-offset-2! ${className}`}
    >
      <svg
        role="img"
        aria-label={`${title}. ${summary}`}
        width={width}
        height={height}
        className="cursor-default text-xs select-none [&_text]:[dominant-baseline:central]"
      >
        {children}
      </svg>
    </div>
  );
}
