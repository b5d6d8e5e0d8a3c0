import type { Diagnostic } from '@/lib/common/diagnostic';
import type { ApiError } from './types';

const STATUS_OF_CODE = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  conflict: 409,
  too_large: 413,
  too_many: 429,
  internal: 500,
  not_ready: 503,
};

/** A request that is refused. The message is for the user. */
export class ApiFailure extends Error {
  constructor(
    readonly code: keyof typeof STATUS_OF_CODE,
    message: string,
    readonly diagnostics?: Diagnostic[],
  ) {
    super(message);
  }

  get status(): number {
    return STATUS_OF_CODE[this.code];
  }

  get headers(): Record<string, string> {
    return {};
  }

  get body(): ApiError {
    return { error: { code: this.code, message: this.message, diagnostics: this.diagnostics } };
  }
}

export class RateFailure extends ApiFailure {
  constructor(
    cause: string,
    private readonly seconds: number,
  ) {
    const wait = seconds > 60 ? `${Math.ceil(seconds / 60)} minutes` : `${seconds} s`;
    super('too_many', `${cause} Try again in ${wait}.`);
  }

  override get headers(): Record<string, string> {
    return { 'retry-after': `${this.seconds}` };
  }
}

export function notFound(what: string): ApiFailure {
  return new ApiFailure('not_found', `There is no such ${what}.`);
}
