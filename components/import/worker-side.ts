import { messageOf } from '@/lib/common/message';
import { MAX_FILE_BYTES } from '@/lib/topology/limits';
import type { Source } from './source';

export interface Reply<Answer> {
  answer?: Answer;
  failure?: string;
}

/** The other end of `askWorker`. */
export function answerWith<Question, Answer>(work: (question: Question) => Promise<Answer>): void {
  addEventListener('message', ({ data }: MessageEvent<Question>) => {
    work(data).then(
      (answer) => postMessage({ answer } satisfies Reply<Answer>),
      (error) => postMessage({ failure: messageOf(error) } satisfies Reply<Answer>),
    );
  });
}

/** A file's own bytes, so that a reader can work out their encoding. */
export async function contentOf(source: Source): Promise<Uint8Array | string> {
  if (typeof source === 'string') return source;
  try {
    // One byte past the limit is enough for a reader to refuse it.
    return new Uint8Array(await source.slice(0, MAX_FILE_BYTES + 1).arrayBuffer());
  } catch {
    throw new Error('The browser could not open it. If it has changed or moved, choose it again.');
  }
}
