import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { clamp } from '@/lib/common/clamp';
import { storage } from '@/components/ui/storage';

/** As percentages of the workbench's height. */
export const HEIGHTS = { least: 15, usual: 36, tall: 64, most: 75 };
const KEY_STEP = 4;
const STORAGE_KEY = 'merlin.drawer-height';

const allowed = (percent: number): number => clamp(percent, HEIGHTS.least, HEIGHTS.most);

export function useDrawerHeight(): [number, (percent: number) => void] {
  const [height, setHeight] = useState(() =>
    allowed(Number(storage.getItem(STORAGE_KEY)) || HEIGHTS.usual),
  );
  function resize(percent: number): void {
    setHeight(allowed(percent));
    storage.setItem(STORAGE_KEY, String(allowed(percent)));
  }
  return [height, resize];
}

interface DrawerHandleProps {
  height: number;
  onResize: (percent: number) => void;
}

/** The drawer's upper edge, as its first child. */
export function DrawerHandle({ height, onResize }: DrawerHandleProps): ReactNode {
  const drag = useRef({ y: 0, height, percentPerPixel: 0 });

  function onPointerDown(event: PointerEvent<HTMLElement>): void {
    if (event.button !== 0) return;
    const drawer = event.currentTarget.parentElement!;
    const percentPerPixel = 100 / drawer.parentElement!.clientHeight;
    drag.current = {
      y: event.clientY,
      height: drawer.offsetHeight * percentPerPixel,
      percentPerPixel,
    };
    event.currentTarget.setPointerCapture(event.pointerId);
  }
  function onPointerMove({ currentTarget, pointerId, clientY }: PointerEvent): void {
    const start = drag.current;
    if (currentTarget.hasPointerCapture(pointerId))
      onResize(start.height + (start.y - clientY) * start.percentPerPixel);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const next = {
      ArrowUp: height + KEY_STEP,
      ArrowDown: height - KEY_STEP,
      Home: HEIGHTS.least,
      End: HEIGHTS.most,
      Enter: HEIGHTS.usual,
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    onResize(next);
  }

  return (
    <div
      role="separator"
      aria-label="Height of the details"
      aria-valuemin={HEIGHTS.least}
      aria-valuemax={HEIGHTS.most}
      aria-valuenow={Math.round(height)}
      aria-valuetext={`${Math.round(height)} %`}
      tabIndex={0}
      {...{ onPointerDown, onPointerMove, onKeyDown }}
      onDoubleClick={() => onResize(HEIGHTS.usual)}
      className="absolute inset-x-0 -top-1 z-10 h-2 cursor-row-resize touch-none outline-none select-none after:absolute after:inset-x-0 after:top-0.5 after:h-0.75 hover:after:bg-accent-line focus-visible:after:bg-accent active:after:bg-accent"
    />
  );
}
