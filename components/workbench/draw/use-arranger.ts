import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { Drawing } from '@/lib/topology/edit/drawing';
import { askWorker } from '@/components/import/ask-worker';
import type { Reply } from '@/components/import/worker-side';
import { hasPlaces, placed } from './arrange';
import type { ArrangeRequest } from './arrange.worker';

const startArranger = (): Worker => new Worker(new URL('./arrange.worker.ts', import.meta.url));

/** The drawing with a place for each node. Empty while those are worked out. */
export function usePlaced(drawing: Drawing): Reply<Drawing> {
  // It outlasts edits, since undoing the first one brings back the drawing with no places.
  const [last, setLast] = useState<Reply<Drawing> & { of: Drawing }>();
  const own = useMemo(() => (hasPlaces(drawing) ? placed(drawing) : undefined), [drawing]);
  const reply = own ? { answer: own } : last?.of === drawing ? last : undefined;
  const isWanted = reply === undefined;
  useEffect(() => {
    if (!isWanted) return;
    return askWorker<ArrangeRequest, Drawing>(startArranger, { drawing }, (given) =>
      setLast({ ...given, of: drawing }),
    );
  }, [drawing, isWanted]);
  return reply ?? {};
}

export interface Arranger {
  isBusy: boolean;
  /** Takes the place of one that is under way. */
  start(request: ArrangeRequest): void;
  stop(): void;
}

/** Lays out off the page's thread, so that one can go on drawing. */
export function useArranger(
  onReply: (reply: Reply<Drawing>, request: ArrangeRequest) => void,
): Arranger {
  const [request, setRequest] = useState<ArrangeRequest>();
  const tell = useEffectEvent(onReply);
  useEffect(() => {
    if (!request) return;
    return askWorker<ArrangeRequest, Drawing>(startArranger, request, (reply) => {
      setRequest(undefined);
      tell(reply, request);
    });
  }, [request]);
  return { isBusy: request !== undefined, start: setRequest, stop: () => setRequest(undefined) };
}
