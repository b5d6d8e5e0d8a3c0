// Holds what a test's client sends and gets to the OpenAPI document that its server gives.
import { expect } from 'vitest';
import { z } from 'zod';

const documents = new Map();

/** From now on, each exchange with this server must be as its document says. Gives the document. */
export async function holdToDocument(url: string) {
  const document = await (await fetch(`${url}/api/v1/openapi.json`)).json();
  documents.set(url, document);
  return document;
}

/** The document lets an answer gain fields. Here one that it does not name is a fault. */
function closed(_, value) {
  if (value?.$ref) return { $ref: value.$ref.replace('components/schemas', '$defs') };
  return value?.properties ? { additionalProperties: false, ...value } : value;
}

const checkers = new WeakMap();

function faultsOf(document, schema, value) {
  if (!checkers.has(schema)) {
    const whole = JSON.stringify(schema, closed);
    const $defs = JSON.parse(JSON.stringify(document.components.schemas, closed));
    const registry = z.registry();
    checkers.set(schema, z.fromJSONSchema({ ...JSON.parse(whole), $defs }, { registry }));
  }
  return checkers.get(schema).safeParse(value).error?.issues ?? [];
}

function operationOf({ paths }, method, pathname) {
  const fits = (path) => new RegExp(`^${path.replace(/\{\w+\}/g, '[\\da-f-]+')}$`).test(pathname);
  return paths[Object.keys(paths).find(fits)]?.[method.toLowerCase()];
}

export function checkExchange(url: string, { method, path, sent, status, answer }) {
  const document = documents.get(url);
  if (!document) return;
  const what = `${method} ${path}, by the OpenAPI document`;
  const conforms = (content, value, type = 'application/json') =>
    expect(faultsOf(document, content[type].schema, value), what).toEqual([]);
  if (status >= 400) return conforms(document.components.responses.Failure.content, answer);

  const { pathname, searchParams } = new URL(`${url}/api/v1/${path}`);
  const operation = operationOf(document, method, pathname);
  expect(operation?.responses, what).toHaveProperty(`${status}`);
  const { content } = operation.responses[status];
  if (content) conforms(content, answer, typeof answer === 'string' ? 'text/plain' : undefined);
  else expect(status, what).toBe(204);

  const names = operation.parameters.map(({ name }) => name);
  expect(names, what).toEqual(expect.arrayContaining([...searchParams.keys()]));
  if (!sent || sent === '{}') return;
  expect(operation, what).toHaveProperty('requestBody');
  conforms(operation.requestBody.content, JSON.parse(sent));
}
