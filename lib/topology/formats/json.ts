import { z } from 'zod';
import { checkSize } from '../check-draft';
import type { Draft, Format } from '../draft';
import { quote, type Findings } from '../findings';
import { checkJsonSize } from './census';
import { skipComments } from './comments';
import { locateEntries } from './json-syntax';

/** Many JSON writers put null for a field that has no value. */
const optional = <T extends z.ZodType>(schema: T) =>
  schema.nullish().transform((value) => value ?? undefined);

const nodeSchema = z.object({
  name: z.string(),
  kind: z.enum(['switch', 'host', 'middlebox']),
  label: optional(z.string()),
  ip: optional(z.string()),
  mac: optional(z.string()),
  subnet: optional(z.string()),
  functions: optional(z.array(z.string())),
  parameters: optional(z.unknown()),
  limits: optional(z.unknown()),
  x: optional(z.number()),
  y: optional(z.number()),
  latitude: optional(z.number().min(-90).max(90)),
  longitude: optional(z.number().min(-180).max(180)),
});

const linkSchema = z.object({
  a: z.string(),
  aPort: optional(z.number()),
  b: z.string(),
  bPort: optional(z.number()),
  capacityBps: optional(z.number()),
  halfDuplex: optional(z.boolean()),
});

const fileSchema = z.object({
  version: optional(z.literal(1, 'expected the number 1, the only version that Merlin reads')),
  nodes: z.array(z.unknown()),
  links: optional(z.array(z.unknown())),
});

function read(text: string, findings: Findings): Draft {
  checkJsonSize(text);
  const places = locateEntries(text);

  function check<S extends z.ZodObject>(schema: S, value: unknown, path: (string | number)[]) {
    const at = places.get(z.core.toDotPath(path));
    const result = schema.safeParse(value, {
      error: ({ input }) => (input === undefined ? 'this field is missing' : undefined),
    });
    for (const issue of result.error?.issues ?? []) {
      const place = z.core.toDotPath([...path, ...issue.path]) || 'the topology';
      findings.error(`${place}: ${issue.message.replace(/^Invalid (input|option): /, '')}`, at);
    }
    if (!result.success) return [];
    for (const key of Object.keys(value as object)) {
      if (Object.hasOwn(schema.shape, key)) continue;
      const known = Object.keys(schema.shape).join(', ');
      findings.warn(`unknown fields were left out; the known ones are ${known}`, quote(key), at);
    }
    return [{ ...result.data, at }];
  }

  const [file] = check(fileSchema, JSON.parse(text), []);
  const nodes = file?.nodes ?? [];
  const links = file?.links ?? [];
  checkSize(nodes.length, links.length);
  return {
    nodes: nodes.flatMap((node, index) => check(nodeSchema, node, ['nodes', index])),
    links: links.flatMap((link, index) => check(linkSchema, link, ['links', index])),
    expectsNumbering: true,
  };
}

export const json: Format = {
  name: 'json',
  recognizes: (text) => /^[{[]/.test(skipComments(text)),
  read,
};
