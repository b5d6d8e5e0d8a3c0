import type { Reply } from './worker-side';

/** Puts one question to a worker of its own, and gives the way to stop it. */
export function askWorker<Question, Answer>(
  start: () => Worker,
  question: Question,
  onReply: (reply: Reply<Answer>) => void,
): () => void {
  const worker = start();
  function finish(reply: Reply<Answer>): void {
    worker.terminate();
    onReply(reply);
  }
  worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) => finish(data);
  worker.onerror = () =>
    finish({ failure: 'Part of this page did not load. Check that Merlin is still running.' });
  worker.postMessage(question);
  return () => worker.terminate();
}

/** For a question that is never taken back. */
export function workerAnswer<Request, Answer>(
  start: () => Worker,
  request: Request,
): Promise<Answer> {
  return new Promise((resolve, reject) =>
    askWorker<Request, Answer>(start, request, ({ answer, failure }) =>
      answer ? resolve(answer) : reject(new Error(failure)),
    ),
  );
}
