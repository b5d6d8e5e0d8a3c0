import { useEffect, useRef, useState } from 'react';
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
    let worker: Worker | undefined;
    const finish = (reply: Reply<Answer>): void => {
      worker?.terminate();
      setLast({ ...reply, question });
    };
    const ask = (): void => {
      worker = start();
      worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) => finish(data);
      worker.onerror = () =>
        finish({ failure: 'Part of this page did not load. Check that Merlin is still running.' });
      worker.postMessage(question);
    };
    const timer = setTimeout(ask, hasAsked.current ? TYPING_PAUSE_MS : 0);
    hasAsked.current = true;
    return () => {
      clearTimeout(timer);
      worker?.terminate();
    };
  }, [start, question]);

  if (question === undefined) return { pending: false };
  return { answer: last?.answer, failure: last?.failure, pending: last?.question !== question };
}
