import { useEffect, useSyncExternalStore } from 'react';
import type { Spotlight } from '@/components/map/marks';

/** The newest is last, and is the one on show. */
let stack: Spotlight[] = [];
const listeners = new Set<() => void>();

function setStack(next: Spotlight[]): void {
  stack = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Points at part of the map for as long as the caller is mounted. */
export function useShowOnMap(spotlight: Spotlight | undefined): void {
  const key = spotlight && JSON.stringify(spotlight);
  useEffect(() => {
    if (key === undefined) return;
    const shown = JSON.parse(key) as Spotlight;
    setStack([...stack, shown]);
    return () => setStack(stack.filter((each) => each !== shown));
  }, [key]);
}

export function useSpotlight(): Spotlight | undefined {
  const newest = (): Spotlight | undefined => stack.at(-1);
  return useSyncExternalStore(subscribe, newest, newest);
}
