import { z } from 'zod';
import { ApiFailure } from './failure';
import { MAX_BODY_BYTES } from './types';

export interface BodyLimit {
  bytes: number;
  words: string;
}

export const BODY_LIMIT: BodyLimit = { bytes: MAX_BODY_BYTES, words: '32 MB' };
/** Enough to sign in or to join. */
export const STRANGERS_BODY_LIMIT: BodyLimit = { bytes: 10e3, words: '10 kB' };

const MAX_PROBLEM_LENGTH = 500;
const NO_QUERY = z.strictObject({});

export function readQuery({ url }: Request, schema: z.ZodType = NO_QUERY): unknown {
  return check(schema, Object.fromEntries(new URL(url).searchParams));
}

export async function readBody(
  request: Request,
  schema: z.ZodType,
  limit: BodyLimit,
): Promise<unknown> {
  return check(schema, readJson(await readBytes(request, limit)));
}

function check(schema: z.ZodType, value: unknown): unknown {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message))
    // One may quote the request.
    .map((problem) => problem.slice(0, MAX_PROBLEM_LENGTH));
  throw new ApiFailure('invalid', problems.join('\n'));
}

function readJson(bytes: Buffer): unknown {
  if (bytes.length === 0) return {};
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new ApiFailure('invalid', `The body is not JSON in UTF-8: ${(error as Error).message}`);
  }
}

async function readBytes(request: Request, limit: BodyLimit): Promise<Buffer> {
  const checkSize = (bytes: number) => {
    if (bytes <= limit.bytes) return;
    throw new ApiFailure('too_large', `A request may hold at most ${limit.words}.`);
  };
  checkSize(Number(request.headers.get('content-length')));
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) return Buffer.concat(chunks);
    checkSize((size += chunk.length));
    chunks.push(chunk);
  }
}
