import { useState, type DOMAttributes } from 'react';
import type { Spotlight } from '@/components/map/marks';
import { useShowOnMap } from '../use-spotlight';

type Handlers = Pick<
  DOMAttributes<Element>,
  'onPointerEnter' | 'onPointerLeave' | 'onFocus' | 'onBlur'
>;

/** For a row that points at part of the map while the pointer or the focus is on it. */
export function usePointing(spotlight: () => Spotlight): Handlers {
  const [isPointing, setPointing] = useState(false);
  useShowOnMap(isPointing ? spotlight() : undefined);
  return {
    onPointerEnter: () => setPointing(true),
    onPointerLeave: () => setPointing(false),
    // A click leaves the focus behind too, where nothing shows why the map would still point.
    onFocus: ({ target }) => target.matches(':focus-visible') && setPointing(true),
    onBlur: () => setPointing(false),
  };
}
