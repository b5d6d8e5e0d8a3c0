import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { parsePrefix } from '@/lib/common/addresses';
import { formatCount, listOf } from '@/lib/common/words';
import { UNSTORABLE } from './check-draft';
import type { DraftNode } from './draft';
import { Refusal, quote, quoteFunction, type Findings } from './findings';
import { locateEntries } from './formats/json-syntax';
import { spellPrefix } from './host-addresses';
import { MAX_FILE_BYTES, MAX_NAME_LENGTH, MAX_TEXTS, MAX_TEXT_BYTES } from './limits';
import { MAX_PORT, type FunctionParameters, type TopologyNode } from './model';

export type Settings = Pick<TopologyNode, 'parameters' | 'limits'>;

export interface StatedFunction {
  node: DraftNode;
  name: string;
  parameters: FunctionParameters;
}

type Fault = (cause: string) => void;

const UTF8 = new TextEncoder();

function wholeNumber(least: number, most: number, wanted: string) {
  const error = `must be ${wanted}`;
  const isQuoted = (input: unknown): boolean => typeof input === 'string' && /^\d+$/.test(input);
  return z
    .number({ error: ({ input }) => (isQuoted(input) ? 'must have no quotes' : error) })
    .refine((value) => Number.isInteger(value) && value >= least && value <= most, error);
}

function storableText(wanted: string) {
  return z
    .string(`must be ${wanted}`)
    .min(1, 'is empty; fill it in or remove it')
    .refine((value) => !UNSTORABLE.test(value), 'holds a NUL or a broken character; remove it');
}

const text = storableText('text in double quotes').refine(
  (value) => value.length <= MAX_TEXT_BYTES && UTF8.encode(value).length <= MAX_TEXT_BYTES,
  `is longer than ${MAX_TEXT_BYTES} bytes in UTF-8; use a part of it`,
);
const predicate = storableText('a predicate in double quotes, such as "tcp.dst = 23"');
const port = wholeNumber(1, MAX_PORT, `a whole number from 1 to ${MAX_PORT}`);
const NO_PREFIX = 'must be an IPv4 prefix, such as "100.64.0.0/24"';

const PARAMETERS = {
  texts: z
    .array(z.unknown(), 'must be a list, such as ["DROP TABLE"]')
    .min(1, 'is empty; add a text or remove it')
    .max(
      MAX_TEXTS,
      `has more than ${formatCount(MAX_TEXTS)} entries; share them among several functions`,
    )
    .pipe(z.array(text)),
  deny: predicate,
  allow: predicate,
  log: z.boolean('must be true or false'),
  dscp: wholeNumber(0, 63, 'a whole number from 0 to 63'),
  pool: z
    .string(NO_PREFIX)
    .trim()
    .refine((pool) => parsePrefix(pool), NO_PREFIX)
    .transform((pool) => spellPrefix(parsePrefix(pool)!)),
  port,
  returnPort: port,
};

const count = wholeNumber(0, Number.MAX_SAFE_INTEGER, 'a whole number of 0 or more, such as 2000');
const LIMITS = { rules: count, queues: count };

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function suggest(word: string, known: string[]): string {
  if (known.length === 0 || word.length > MAX_NAME_LENGTH) return '';
  const guess = closest(word.toLowerCase(), known);
  const isNear = distance(word.toLowerCase(), guess.toLowerCase()) <= Math.ceil(word.length / 3);
  return isNear ? `; did you mean ${quote(guess)}?` : '';
}

/** The fields that have a value, in the shape's order. Undefined after a fault. */
function readFields<Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  given: unknown,
  fault: Fault,
): { [Key in keyof Shape]?: z.output<Shape[Key]> } | undefined {
  const known = Object.keys(shape);
  const keys = `the keys are ${listOf(known, known.length)}`;
  if (!isObject(given)) return void fault(`expected an object in braces\n${keys}`);
  const faults = Object.keys(given)
    .filter((key) => !known.includes(key))
    .map((key) => `there is no key ${quote(key)}${suggest(key, known)}\n${keys}`);
  const fields: { [Key in keyof Shape]?: z.output<Shape[Key]> } = {};
  for (const key of known) {
    const value = given[key];
    if (value === undefined || value === null) continue;
    const { data, error } = shape[key].safeParse(value);
    Object.assign(fields, { [key]: data });
    for (const { path, message } of error?.issues ?? []) {
      const shown = typeof value === 'number' || (typeof value === 'string' && value !== '');
      const found = shown ? ` (${typeof value === 'string' ? quote(value) : value})` : '';
      faults.push(`${z.core.toDotPath([key, ...path])}${found} ${message}`);
    }
  }
  faults.forEach((cause) => fault(cause));
  return faults.length > 0 ? undefined : fields;
}

function readFunction(given: unknown, fault: Fault): FunctionParameters | undefined {
  const parameters = readFields(PARAMETERS, given, fault);
  if (!parameters) return undefined;
  const others = Object.keys(parameters).filter((key) => key !== 'port' && key !== 'returnPort');
  if (parameters.port !== undefined && others.length > 0) {
    fault(
      `port makes it an external appliance, which Merlin cannot give ${listOf(others)}\nremove one or the other, or make two functions`,
    );
  } else if (parameters.port === undefined && parameters.returnPort !== undefined) {
    fault('it has a returnPort but no port\nadd the port that leads to the appliance');
  }
  // Empty parameters must not turn a function that has no implementation into one that passes all.
  return Object.keys(parameters).length > 0 ? parameters : undefined;
}

function parseText(json: string, fault: Fault): unknown {
  try {
    locateEntries(json);
    return JSON.parse(json);
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof SyntaxError)) throw error;
    return fault(
      `${error.message}\nwrite them like {"dpi": {"texts": ["DROP TABLE"]}}, with \\" for " in DOT`,
    );
  }
}

function readParameters(node: DraftNode, findings: Findings): Settings['parameters'] {
  const fault: Fault = (cause) =>
    findings.error(`parameters of ${quote(node.name)}: ${cause}`, node.at);
  const given = node.parametersText ? parseText(node.parametersText, fault) : node.parameters;
  if (given === undefined || given === null) return undefined;
  if (!isObject(given))
    return void fault('expected an object by function, such as {"log": {"dscp": 8}}');
  const listed = new Set(node.functions);
  const stray = Object.keys(given).find((name) => !listed.has(name));
  if (stray !== undefined) {
    fault(
      `${quote(stray)} is not among the node's functions${suggest(stray, [...listed])}\nadd it to them, or remove its parameters`,
    );
  }
  if (listed.has('__proto__') && Object.hasOwn(given, '__proto__')) {
    fault('the name "__proto__" is reserved; rename the function');
  }
  const entries = [...listed].flatMap((name) => {
    if (!Object.hasOwn(given, name) || given[name] === null) return [];
    const parameters = readFunction(given[name], (cause) =>
      findings.error(`${quoteFunction(node, name)}: ${cause}`, node.at),
    );
    return parameters ? [[name, parameters] as const] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function readLimits({ name, limits, at }: DraftNode, findings: Findings): Settings['limits'] {
  if (limits === undefined) return undefined;
  const read = readFields(LIMITS, limits, (cause) =>
    findings.error(`limits of ${quote(name)}: ${cause}`, at),
  );
  return read && Object.keys(read).length > 0 ? read : undefined;
}

/** Checks each node's parameters and limits by themselves, and spells them in one way. */
export function readSettings(nodes: DraftNode[], findings: Findings): Settings[] {
  // A default attribute is written once and copied to every node.
  const length = nodes.reduce((sum, { parametersText = '' }) => sum + parametersText.length, 0);
  if (length > MAX_FILE_BYTES) {
    throw new Refusal(
      `the nodes' parameters come to more than ${MAX_FILE_BYTES / 1e6} MB\ngive them only to the nodes that need them, not as a default`,
    );
  }
  return nodes.map((node) => ({
    parameters: readParameters(node, findings),
    limits: readLimits(node, findings),
  }));
}

export function statedFunctions(nodes: DraftNode[], settings: Settings[]): StatedFunction[] {
  return nodes.flatMap((node, index) =>
    Object.entries(settings[index].parameters ?? {}).map(([name, parameters]) => ({
      node,
      name,
      parameters,
    })),
  );
}
