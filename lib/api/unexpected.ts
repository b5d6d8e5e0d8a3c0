import { ApiFailure } from './failure';
import { log } from './log';

/** What the caller is told of an error that no handler meant to throw. */
export function unexpected(error: unknown, { method, url }: Request): ApiFailure {
  log.error({ err: error, method, url }, 'a request failed');
  return new ApiFailure('internal', 'The server failed. Its log has the cause.');
}
