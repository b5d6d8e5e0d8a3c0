import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { clamp } from '@/lib/common/clamp';
import { IconButton } from './button';
import { formatCount } from '@/lib/common/words';

export interface Page<T> {
  items: T[];
  start: number;
  size: number;
  total: number;
  turn: (by: number) => void;
}

/** One page of a list. It turns to the item at index `follow` whenever that changes. */
export function usePage<T>(all: T[], size: number, follow = -1): Page<T> {
  const [{ anchor, followed }, setPlace] = useState({ anchor: follow, followed: follow });
  if (follow !== followed) setPlace({ anchor: follow < 0 ? anchor : follow, followed: follow });
  const start = Math.floor(clamp(anchor, 0, all.length - 1) / size) * size;
  return {
    items: all.slice(start, start + size),
    start,
    size,
    total: all.length,
    turn: (by) => setPlace({ anchor: start + by * size, followed }),
  };
}

export function Pager({ page, of }: { page: Page<unknown>; of: string }): ReactNode {
  if (page.total <= page.size) return null;
  const end = page.start + page.items.length;
  return (
    <nav
      aria-label={`Pages of ${of}`}
      className="flex shrink-0 items-center justify-end px-1 text-xs text-muted figures"
    >
      <span className="px-1">
        {formatCount(page.start + 1)}–{formatCount(end)} of {formatCount(page.total)}
      </span>
      <IconButton
        icon={ChevronLeft}
        label={`Previous ${of}`}
        disabled={page.start === 0}
        onClick={() => page.turn(-1)}
      />
      <IconButton
        icon={ChevronRight}
        label={`Next ${of}`}
        disabled={end === page.total}
        onClick={() => page.turn(1)}
      />
    </nav>
  );
}
