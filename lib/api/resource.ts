import type { z } from 'zod';
import { authorize } from '@/lib/auth/authorize';
import { identify } from '@/lib/auth/identify';
import { actAs } from '@/lib/store/audit';
import type { Caller, Ids, Rule } from './accounts';
import { ApiFailure, notFound } from './failure';
import { pathIds } from './schemas';
import { unexpected } from './unexpected';

interface BodyLimit {
  bytes: number;
  words: string;
}

const BODY_LIMIT: BodyLimit = { bytes: 32e6, words: '32 MB' };
/** Enough to sign in or to join. */
const STRANGERS_BODY_LIMIT: BodyLimit = { bytes: 10e3, words: '10 kB' };
const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
type Method = (typeof METHODS)[number];

export interface OpenCall {
  /** The ids in the path, each a well-formed UUID, but for `index`, which is a whole number. */
  ids: Ids;
  headers: Headers;
  query<T>(schema: z.ZodType<T>): T;
  body<T>(schema: z.ZodType<T>): Promise<T>;
}

export interface Call extends OpenCall {
  caller: Caller;
}

/** Answers with a Response, or with a value to send as JSON under status 200. */
type Handler<C> = (call: C) => Promise<object> | object;
type Context = { params: Promise<unknown> };
type Route = (request: Request, context: Context) => Promise<Response>;

const GUARDED = Symbol('guarded');
/** Only `allow` and `allowStrangers` make one, so no handler runs unless someone chose who may. */
type Guarded = { [GUARDED]: Handler<OpenCall>; bodyLimit?: BodyLimit };

/** Runs the handler for callers who pass the rule, and in their name. */
export function allow(rule: Rule, handler: Handler<Call>): Guarded {
  return {
    async [GUARDED](call) {
      const caller = await authorize(await identify(call.headers), rule, call.ids);
      return actAs(caller.email, () => handler({ ...call, caller }));
    },
  };
}

/** For the few paths that must answer before anyone has signed in. */
export function allowStrangers(handler: Handler<OpenCall>): Guarded {
  return { [GUARDED]: handler, bodyLimit: STRANGERS_BODY_LIMIT };
}

/** Makes the route handlers of one path, so that every failure has the same shape. */
export function resource(handlers: Partial<Record<Method, Guarded>>): Record<Method, Route> {
  const allowed = Object.keys(handlers).join(', ');
  const refuse = (): Response => {
    if (!allowed) throw notFound('path in the API');
    const failure = new ApiFailure('method_not_allowed', `This path takes only ${allowed}.`);
    return Response.json(failure.body, { status: failure.status, headers: { allow: allowed } });
  };
  const routes = METHODS.map((method) => [
    method,
    route(
      method in handlers ? (handlers[method]?.[GUARDED] ?? refuseUnruled) : refuse,
      handlers[method]?.bodyLimit,
    ),
  ]);
  return Object.fromEntries(routes);
}

export const created = (value: object): Response => Response.json(value, { status: 201 });
export const accepted = (value: object): Response => Response.json(value, { status: 202 });
export const noContent = (): Response => new Response(null, { status: 204 });

function refuseUnruled(): never {
  throw new ApiFailure('forbidden', 'This method has no rule, so no one may use it.');
}

function route(handler: Handler<OpenCall>, bodyLimit = BODY_LIMIT): Route {
  return async (request, { params }) => {
    try {
      const ids = pathIds.safeParse((await params) ?? {});
      if (!ids.success) throw notFound('path in the API');
      const answer = await handler({
        ids: ids.data,
        headers: request.headers,
        query: (schema) => check(schema, Object.fromEntries(new URL(request.url).searchParams)),
        body: async (schema) => check(schema, readJson(await readBody(request, bodyLimit))),
      });
      return answer instanceof Response ? answer : Response.json(answer);
    } catch (error) {
      const failure = error instanceof ApiFailure ? error : unexpected(error, request);
      return Response.json(failure.body, { status: failure.status, headers: failure.headers });
    }
  };
}

function check<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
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

async function readBody(request: Request, limit: BodyLimit): Promise<Buffer> {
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
