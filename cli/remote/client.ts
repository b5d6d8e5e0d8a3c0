import { setTimeout as sleep } from 'node:timers/promises';
import type { ApiError } from '@/lib/api/types';
import { parseJson } from '@/lib/common/json';
import { messageOf } from '@/lib/common/message';
import { printDiagnostics } from '../support/output';

const PAUSE_MS = { least: 50, most: 2000 };
/** A long wait may be for a worker or a deployer that is not running. */
const HEALTH_EVERY_MS = 2000;
/** Too little time for a request would end in "no answer", which is not the cause. */
const LAST_REQUEST_MS = 250;
const PASSING = [429, 502, 503, 504];

/** The server's refusal. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A fault that may pass, such as a restart of the server. */
class Passing extends Error {
  constructor(
    message: string,
    readonly waitMs = 0,
  ) {
    super(message);
  }
}

/** The API of one server, for as long as one command may take. */
export class Client {
  private readonly deadline: number;
  /** Until then, a failure to connect more likely means a wrong address. */
  private hasAnswered = false;

  constructor(
    private readonly server: URL,
    private readonly key: string,
    private readonly timeoutSeconds: number,
  ) {
    this.deadline = performance.now() + timeoutSeconds * 1000;
  }

  /** For a request that does no harm if it arrives twice. It is sent again after a passing fault. */
  async call<T>(method: string, path: string, body?: object): Promise<T> {
    for (const started = performance.now(); ;) {
      try {
        return await this.callOnce(method, path, body);
      } catch (error) {
        if (!(error instanceof Passing) || !this.hasAnswered) throw error;
        await this.pause(started, error.message, error.waitMs);
      }
    }
  }

  /** Reads until `isOver`. `unfinished` says what holds if the time runs out first. */
  async poll<T>(path: string, isOver: (found: T) => boolean, unfinished: string): Promise<T> {
    let state = unfinished;
    let askedHealthAt = performance.now();
    for (const started = performance.now(); ;) {
      const found = await this.call<T>('GET', path).catch((error) => {
        throw error instanceof Refused ? error : new Error(`${messageOf(error)}\n${state}`);
      });
      if (isOver(found)) return found;
      if (performance.now() - askedHealthAt > HEALTH_EVERY_MS) {
        askedHealthAt = performance.now();
        const ailment = await this.callOnce('GET', 'health').then(() => '', messageOf);
        const now = ailment ? `${unfinished}\n${ailment}` : unfinished;
        if (ailment && now !== state)
          printDiagnostics('merlin', [{ severity: 'warning', message: ailment }]);
        state = now;
      }
      await this.pause(started, state);
    }
  }

  async callOnce<T>(method: string, path: string, body?: object): Promise<T> {
    const { origin } = this.server;
    const { status, headers, text } = await this.exchange(method, path, body);
    const answer = parseJson(text);
    if (status >= 300 && status < 400) {
      throw new Error(
        `${origin} redirects to ${headers.get('location')}, where the key was not sent\n` +
          'if that is your server, give its address as --server',
      );
    }
    if (status < 300 && answer instanceof Object) {
      this.hasAnswered = true;
      return answer as T;
    }
    const said = (answer as Partial<ApiError> | undefined)?.error?.message;
    const message = typeof said === 'string' ? said : undefined;
    if (PASSING.includes(status)) {
      const waitMs = 1000 * (Number(headers.get('retry-after')) || 0);
      throw new Passing(message ?? `${origin} answered ${status}`, waitMs);
    }
    if (message === undefined) {
      throw new Error(`${origin} answered ${status}, but not as Merlin does\ncheck --server`);
    }
    if (status !== 401) throw new Refused(status, message);
    throw new Refused(status, `${origin} does not know this API key; it may have been revoked`);
  }

  private async exchange(method: string, path: string, body?: object) {
    const leftMs = Math.max(0, Math.ceil(this.deadline - performance.now()));
    try {
      const response = await fetch(new URL(`/api/v1/${path}`, this.server), {
        method,
        headers: { authorization: `Bearer ${this.key}`, 'content-type': 'application/json' },
        body: body && JSON.stringify(body),
        redirect: 'manual',
        signal: AbortSignal.timeout(leftMs),
      });
      return { status: response.status, headers: response.headers, text: await response.text() };
    } catch (error) {
      const { name, cause } = error as Error & { cause?: NodeJS.ErrnoException };
      if (name === 'TimeoutError') throw this.outOfTime(`no answer from ${this.server.origin}`);
      if (cause?.code === 'ERR_SSL_WRONG_VERSION_NUMBER') {
        throw new Error(`${this.server.origin} does not speak TLS\ngive its address with http://`);
      }
      const reason = cause?.message || cause?.code || messageOf(error);
      throw new Passing(`cannot reach ${this.server.origin}: ${reason}`);
    }
  }

  /** Longer as the wait grows. */
  private async pause(started: number, state: string, atLeastMs = 0): Promise<void> {
    const now = performance.now();
    const ms = Math.max(atLeastMs, Math.min(PAUSE_MS.most, PAUSE_MS.least + (now - started) / 5));
    if (now + ms + LAST_REQUEST_MS >= this.deadline) throw this.outOfTime(state);
    await sleep(ms);
  }

  private outOfTime(state: string): Error {
    return new Error(`the --timeout of ${this.timeoutSeconds} s ran out: ${state}`);
  }
}
