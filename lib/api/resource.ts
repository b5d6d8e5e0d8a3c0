import type { z } from 'zod';
import { authorize } from '@/lib/auth/authorize';
import { identify } from '@/lib/auth/identify';
import { actAs } from '@/lib/store/audit';
import type { Caller, Ids, Rule } from './accounts';
import { ApiFailure, notFound } from './failure';
import { type Answers, type Endpoint, type Method, METHODS, type Operation } from './operation';
import { BODY_LIMIT, readBody, readQuery, STRANGERS_BODY_LIMIT } from './read-request';
import { pathIds } from './schemas';
import { unexpected } from './unexpected';

/** A handler never sees the request, so it can read nothing that its operation does not declare. */
interface OpenCall<Query, Body> {
  /** The ids in the path, each a well-formed UUID, but for `index`, which is a whole number. */
  ids: Ids;
  headers: Headers;
  query: Query;
  body: Body;
}

type ValueOf<Schema> = Schema extends z.ZodType ? z.output<Schema> : void;
/** A Response is for what needs headers of its own. */
type Answer<A extends Answers> = ValueOf<A[keyof A]> | Response;
type Handler<Call, A extends Answers> = (call: Call) => Answer<A> | Promise<Answer<A>>;
type Answerer = (request: Request, ids: Ids) => Promise<Response> | Response;

export interface Route {
  (request: Request, context: { params: Promise<unknown> }): Promise<Response>;
  /** Absent for a method that the path does not take. */
  endpoint?: Endpoint;
}

const GUARDED = Symbol('guarded');
/** Only `allow` and `allowStrangers` make one, so no handler runs unless someone chose who may. */
type Guarded = { [GUARDED]: Answerer; endpoint: Endpoint };

/** Runs the handler for callers who pass the rule, and in their name. */
export function allow<Query, Body, A extends Answers>(
  rule: Rule,
  operation: Operation<Query, Body, A>,
  handler: NoInfer<Handler<OpenCall<Query, Body> & { caller: Caller }, A>>,
): Guarded {
  return {
    endpoint: { ...operation, needsAccount: true },
    async [GUARDED](request, ids) {
      const caller = await authorize(await identify(request.headers), rule, ids);
      const call = await readCall(operation, request, ids, BODY_LIMIT);
      return respond(operation, await actAs(caller.email, () => handler({ ...call, caller })));
    },
  };
}

/** For the few paths that must answer before anyone has signed in. */
export function allowStrangers<Query, Body, A extends Answers>(
  operation: Operation<Query, Body, A>,
  handler: NoInfer<Handler<OpenCall<Query, Body>, A>>,
): Guarded {
  return {
    endpoint: { ...operation, needsAccount: false },
    async [GUARDED](request, ids) {
      const call = await readCall(operation, request, ids, STRANGERS_BODY_LIMIT);
      return respond(operation, await handler(call));
    },
  };
}

async function readCall<Query, Body>(
  { query, body }: Operation<Query, Body>,
  request: Request,
  ids: Ids,
  limit: typeof BODY_LIMIT,
): Promise<OpenCall<Query, Body>> {
  return {
    ids,
    headers: request.headers,
    query: readQuery(request, query) as Query,
    body: (body && (await readBody(request, body, limit))) as Body,
  };
}

/** A value goes under the operation's status that has a body, and no value under the one with none. */
function respond({ answers }: Operation, value: unknown): Response {
  if (value instanceof Response) return value;
  const isEmpty = value === undefined;
  const [code] = Object.entries(answers).find(([, schema]) => (schema === null) === isEmpty)!;
  const init = { status: Number(code) };
  return isEmpty ? new Response(null, init) : Response.json(value, init);
}

/** Makes the route handlers of one path, so that every failure has the same shape. */
export function resource(handlers: Partial<Record<Method, Guarded>>): Record<Method, Route> {
  const allowed = Object.keys(handlers).join(', ');
  const refuse = (): Response => {
    if (!allowed) throw notFound('path in the API');
    const failure = new ApiFailure('method_not_allowed', `This path takes only ${allowed}.`);
    return Response.json(failure.body, { status: failure.status, headers: { allow: allowed } });
  };
  const routes = METHODS.map((method) => {
    const guarded = handlers[method];
    const answer = method in handlers ? (guarded?.[GUARDED] ?? refuseUnruled) : refuse;
    return [method, Object.assign(route(answer), { endpoint: guarded?.endpoint })];
  });
  return Object.fromEntries(routes);
}

function refuseUnruled(): never {
  throw new ApiFailure('forbidden', 'This method has no rule, so no one may use it.');
}

function route(answer: Answerer): Route {
  return async (request, { params }) => {
    try {
      const ids = pathIds.safeParse((await params) ?? {});
      if (!ids.success) throw notFound('path in the API: it takes ids, and not names');
      return await answer(request, ids.data);
    } catch (error) {
      const failure = error instanceof ApiFailure ? error : unexpected(error, request);
      return Response.json(failure.body, { status: failure.status, headers: failure.headers });
    }
  };
}
