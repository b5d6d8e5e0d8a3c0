import type { ApiError } from '@/lib/api/types';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { askToSignIn } from './session';

export class RequestError extends Error {
  /** `status` is 0 when no answer came. */
  constructor(
    readonly status: number,
    message: string,
    readonly diagnostics: Diagnostic[] = [],
  ) {
    super(message);
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof RequestError && error.status === status;
}

/** The evidence that came with a refusal. */
export function diagnosticsOf(error: unknown): Diagnostic[] {
  return error instanceof RequestError ? error.diagnostics : [];
}

/** Whether the same request could succeed later. */
export function isTransient(error: unknown): boolean {
  return error instanceof RequestError && ([0, 429].includes(error.status) || error.status >= 500);
}

/** If the session has ended, it waits while the user signs in again, and is then sent again. */
export async function request<T = void>(method: string, path: string, body?: object): Promise<T> {
  try {
    return await requestOnce(method, path, body);
  } catch (error) {
    if (!hasStatus(error, 401)) throw error;
    if (await askToSignIn()) return request(method, path, body);
    throw new RequestError(401, 'Your session has ended. Sign in again, at the top right.');
  }
}

/** Gives JSON parsed, a file as its text, and an empty answer as undefined. */
export async function requestOnce<T = void>(
  method: string,
  path: string,
  body?: object,
): Promise<T> {
  let response: Response;
  let text: string;
  try {
    response = await fetch(`/api/v1/${path}`, {
      method,
      headers: body && { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
    text = await response.text();
  } catch {
    throw new RequestError(0, 'The server did not answer. Check that Merlin is still running.');
  }
  const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
  const answer: unknown = isJson ? JSON.parse(text) : undefined;
  const isFile = response.headers.has('content-disposition');
  if (response.ok) return (isFile ? text : answer) as T;
  const { message, diagnostics } = (answer as Partial<ApiError> | undefined)?.error ?? {};
  throw new RequestError(
    response.status,
    message ?? `The server answered ${response.status}.`,
    diagnostics,
  );
}
