import { useEffect, useRef, useState } from 'react';
import { askWorker } from './ask-worker';
import type { Reply } from './worker-side';

export interface Asked<Answer> {
  /** While `pending`, the answer to the question before. */
  answer?: Answer;
  failure?: string;
  pending: boolean;
}

const TYPING_PAUSE_MS = 150;

/** Each question gets a worker of its own, so that a newer one ends the work on the last. */
export function useWorker<Question, Answer>(
  start: () => Worker,
  question: Question | undefined,
): Asked<Answer> {
  const [last, setLast] = useState<Reply<Answer> & { question: Question }>();
  const hasAsked = useRef(false);

  useEffect(() => {
    if (question === undefined) return;
    let stop: (() => void) | undefined;
    const ask = (): void => {
      stop = askWorker<Question, Answer>(start, question, (reply) =>
        setLast({ ...reply, question }),
      );
    };
    const timer = setTimeout(ask, hasAsked.current ? TYPING_PAUSE_MS : 0);
    hasAsked.current = true;
    return () => {
      clearTimeout(timer);
      stop?.();
    };
  }, [start, question]);

  if (question === undefined) return { pending: false };
  return { answer: last?.answer, failure: last?.failure, pending: last?.question !== question };
}
