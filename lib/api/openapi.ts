import { z } from 'zod';
import { apiError } from './answers/common';
import type { Endpoint, Method } from './operation';

type Schema = z.core.JSONSchema.JSONSchema;

/** By its path under /api/v1, as its folder is named: `networks/[networkId]`. */
export type Resources = Record<string, Partial<Record<Method, Endpoint>>>;

const ABOUT =
  'Unknown fields and parameters of a request are refused. A later release may add fields to an ' +
  'answer, so pass over those that you do not know. What has `x-unstable` serves the dashboard, ' +
  'and any release may change it.';
const MEANINGS: Record<string, string> = {
  200: 'Done.',
  201: 'Made.',
  202: 'Accepted. The work goes on after this answer.',
  204: 'There is no body.',
};

/** Leaves out what only says a type or a format again. */
function tidy({ jsonSchema }: { jsonSchema: Schema }): void {
  if (jsonSchema.format) delete jsonSchema.pattern;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}

/** Converts schemas one by one, and gathers the named ones that they refer to. */
class Converter {
  readonly named: Record<string, Schema> = {};

  convert(schema: z.ZodType): Schema {
    // As a field, a named schema becomes a reference. As input, an object is open to new fields.
    const whole = z.toJSONSchema(z.object({ schema }), { io: 'input', override: tidy });
    const text = JSON.stringify(whole).replaceAll('"#/$defs/', '"#/components/schemas/');
    const { properties, $defs } = JSON.parse(text);
    Object.assign(this.named, $defs);
    return properties.schema;
  }

  content(schema: z.ZodType): object {
    const type = schema instanceof z.ZodString ? 'text/plain' : 'application/json';
    return { [type]: { schema: this.convert(schema) } };
  }
}

function parametersOf(path: string, query: Schema = {}): object[] {
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: name === 'index' ? { type: 'integer', minimum: 0 } : { type: 'string', format: 'uuid' },
  }));
  const inQuery = Object.entries(query.properties ?? {}).map(([name, property]) => {
    const { description, ...schema } = property as Schema;
    return { name, in: 'query', description, required: query.required?.includes(name), schema };
  });
  return [...inPath, ...inQuery];
}

function describe(path: string, endpoint: Endpoint, converter: Converter): object {
  const { id, summary, query, body, answers, unstable, needsAccount } = endpoint;
  const responses = Object.entries(answers).map(([status, schema]) => [
    status,
    { description: MEANINGS[status], content: schema ? converter.content(schema) : undefined },
  ]);
  return {
    operationId: id,
    summary,
    'x-unstable': unstable,
    security: needsAccount ? undefined : [],
    parameters: parametersOf(path, query && converter.convert(query)),
    requestBody: body && {
      // An empty body is read as an empty object.
      required: !body.safeParse({}).success,
      content: converter.content(body),
    },
    responses: {
      ...Object.fromEntries(responses),
      default: { $ref: '#/components/responses/Failure' },
    },
  };
}

export function openApiDocument(resources: Resources): Record<string, unknown> {
  const converter = new Converter();
  const paths: Record<string, Record<string, object>> = {};
  for (const folder of Object.keys(resources).sort()) {
    const path = `/api/v1/${folder.replace(/\[(\w+)\]/g, '{$1}')}`;
    for (const [method, endpoint] of Object.entries(resources[folder])) {
      if (!endpoint) continue;
      (paths[path] ??= {})[method.toLowerCase()] = describe(path, endpoint, converter);
    }
  }
  const failure = { description: 'Refused, or failed.', content: converter.content(apiError) };
  return {
    openapi: '3.1.0',
    info: { title: 'Merlin', version: '1', description: ABOUT },
    servers: [{ url: '/' }],
    security: [{ apiKey: [] }],
    paths,
    components: {
      securitySchemes: { apiKey: { type: 'http', scheme: 'bearer' } },
      responses: { Failure: failure },
      schemas: converter.named,
    },
  };
}
