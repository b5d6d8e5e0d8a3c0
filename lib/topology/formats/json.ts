import { printParseErrorCode, visit } from 'jsonc-parser';
import { z } from 'zod';
import type { Position } from '@/lib/common/diagnostic';
import { checkSize } from '../check-draft';
import type { Draft, Format } from '../draft';
import { Refusal, quote, type Findings } from '../findings';
import { MAX_NESTING } from '../limits';
import { skipComments } from './comments';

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

const SYNTAX_FAULTS: Record<string, string> = {
  InvalidSymbol: 'unexpected text; names and strings need double quotes',
  InvalidCommentToken: 'JSON has no comments',
  PropertyNameExpected:
    'expected a field name in double quotes, with no comma after the last field',
  ValueExpected: 'expected a value, with no comma after the last one',
  CommaExpected: 'expected a comma before this',
  ColonExpected: 'expected a colon before this',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'there is more text after the topology',
  UnexpectedEndOfString: 'a string has no closing quote',
};

/** Checks the syntax, which JSON.parse cannot place, and finds where `nodes[0]` and its kin start. */
function locateEntries(text: string): Map<string, Position> {
  const places = new Map<string, Position>();
  const open: Set<string>[] = [];
  const position = (line: number, column: number) => ({ line: line + 1, column: column + 1 });
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (open.push(new Set()) <= MAX_NESTING) return;
    throw new Refusal(`values are nested more than ${MAX_NESTING} deep`, position(line, column));
  };
  visit(
    text,
    {
      onArrayBegin: enter,
      onObjectBegin(offset, length, line, column, path) {
        if (open.length <= 2) places.set(z.core.toDotPath(path()), position(line, column));
        enter(offset, length, line, column);
      },
      onArrayEnd: () => open.pop(),
      onObjectEnd: () => open.pop(),
      onObjectProperty(key, _offset, _length, line, column) {
        const keys = open[open.length - 1];
        if (keys.has(key)) {
          throw new Refusal(`${quote(key)} is given twice; keep one`, position(line, column));
        }
        keys.add(key);
      },
      onError(code, _offset, _length, line, column) {
        const fault = SYNTAX_FAULTS[printParseErrorCode(code)] ?? 'a malformed string or number';
        throw new Refusal(`this is not valid JSON: ${fault}`, position(line, column));
      },
    },
    { disallowComments: true },
  );
  return places;
}

function read(text: string, findings: Findings): Draft {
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
