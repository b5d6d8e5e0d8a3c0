import { z } from 'zod';
import { MAX_RATE_BPS } from '@/lib/common/rates';
import { formatCount } from '@/lib/common/words';
import { DEFAULT_GAP, DEFAULT_TIME_LIMIT_SECONDS } from '@/lib/compiler/options';
import { objective, target } from './answers/common';
import { MAX_PAGE_SIZE, PAGE_SIZE } from './paging';
import { MAX_NAME_LENGTH, MAX_PAYLOAD_BYTES } from './types';

const MAX_TIME_LIMIT_SECONDS = 3600;

export const nameOf = (what: string): z.ZodString =>
  z
    .string()
    .trim()
    .min(1, `give ${what} a name`)
    .max(MAX_NAME_LENGTH, `a name has at most ${MAX_NAME_LENGTH} characters`)
    .refine(
      (text) => !/[\p{Cc}\p{Cs}]/u.test(text),
      'a name cannot hold control characters or broken Unicode',
    );

/** A number in a query. `Number` alone would read an empty text as 0. */
export const numeral = (schema: z.ZodType<number>): z.ZodType<number> =>
  z.preprocess((text, context) => {
    if (!/^\d+(\.\d+)?$/.test(`${text}`)) context.addIssue('give a whole number, from 0 up');
    return Number(text);
  }, schema);

/** Its length is checked first, since zod would otherwise report on each of millions of items. */
export function boundedList<T>(item: z.ZodType<T>, most: number, what: string): z.ZodType<T[]> {
  return z.preprocess((list, context) => {
    const isLong = Array.isArray(list) && list.length > most;
    if (isLong) context.addIssue(`give at most ${formatCount(most)} ${what}`);
    return list;
  }, z.array(item).max(most));
}

export const networkName = nameOf('the network');
export const revision = z.int32().min(1);
const baseRevision = revision.describe('The revision that was edited. It must be the newest.');
const rateBps = z.int().min(1).max(MAX_RATE_BPS);
const payload = z
  .string()
  .min(1, 'give a text, or leave the payload out')
  .refine(
    (text) => Buffer.byteLength(text) <= MAX_PAYLOAD_BYTES,
    `a payload has at most ${MAX_PAYLOAD_BYTES} bytes in UTF-8`,
  )
  .refine((text) => text.isWellFormed(), 'a payload cannot hold broken Unicode');
/** Only the outline: checkTopology judges the rest, with diagnostics. */
export const postedTopology = z.looseObject({}).meta({
  id: 'PostedTopology',
  description: 'A Topology. Its ports and addresses may be left out, and are then assigned.',
});

export const pathIds = z
  .object({
    index: z
      .string()
      .regex(/^\d{1,9}$/)
      .exactOptional(),
  })
  .catchall(z.uuid().toLowerCase());

export const previewRequest = z.strictObject({
  contentBase64: z.string().regex(/^[A-Za-z0-9+/]*={0,2}$/, 'this is not base64'),
  addHosts: z.boolean().optional(),
  defaultCapacityBps: rateBps.optional(),
});

export const newNetwork = z
  .strictObject({
    name: networkName.optional(),
    topology: postedTopology.optional(),
    policy: z.string().optional(),
    exampleId: z.string().optional(),
  })
  .transform(({ name, topology, policy, exampleId }, context) => {
    if (exampleId === undefined && name && topology) return { name, topology, policy };
    if (exampleId !== undefined && (name ?? topology ?? policy) === undefined) return { exampleId };
    context.addIssue('Send either a name and a topology, or an exampleId alone.');
    return z.NEVER;
  })
  .describe('Either a name and a topology, or an exampleId alone.');

export const networkEdit = z
  .strictObject({ name: networkName.optional(), autoRepair: z.boolean().optional() })
  .refine((edit) => Object.keys(edit).length > 0, 'Give a name, autoRepair or both.');
export const deletionQuery = z.strictObject({
  abandon: z
    .stringbool()
    .default(false)
    .describe('`true` deletes it though live devices may keep its rules.'),
});
export const policyEdit = z.strictObject({
  text: z.string(),
  baseRevision,
  compile: z.boolean().default(false).describe('Compiles it too, if it makes a new revision.'),
});
export const topologyEdit = z.strictObject({ topology: postedTopology, baseRevision });
export const revisionQuery = z.strictObject({
  revision: numeral(revision).optional().describe('By default, the newest.'),
});

const seenRevision = revision.optional().describe('Refuses with 409 unless this is the newest.');

export const newCompilation = z.strictObject({
  topologyRevision: seenRevision,
  policyRevision: seenRevision,
  objective: objective.optional(),
  timeLimitSeconds: z
    .number()
    .positive()
    .max(MAX_TIME_LIMIT_SECONDS)
    .default(DEFAULT_TIME_LIMIT_SECONDS),
  gap: z.number().min(0).max(1, 'give a fraction from 0 to 1, such as 0.01').default(DEFAULT_GAP),
  reoptimize: z.boolean().default(false),
});

export const statementQuery = z
  .strictObject({ name: z.string(), src: z.string().optional(), dst: z.string().optional() })
  .refine(({ src, dst }) => !src === !dst, 'Give both src and dst, or neither.');

export const uuid = z.uuid().toLowerCase();

export const withdrawal = z.strictObject({
  baseDeploymentId: uuid
    .nullable()
    .optional()
    .describe(
      'Refuses with 409 unless this is the newest that is live or on its way. Null is none.',
    ),
});
export const deployGuards = withdrawal.extend({
  id: uuid.optional().describe('A new UUID for the deployment. Sent again, it deploys nothing.'),
});
export const newDeployment = deployGuards.extend({ compilationId: uuid, target });
export const linkState = z.strictObject({ up: z.boolean() });

export const pageQuery = z.strictObject({
  cursor: z.string().optional().describe('The `next` of the page before.'),
  limit: numeral(z.int().min(1).max(MAX_PAGE_SIZE)).prefault(PAGE_SIZE),
});
export const networksQuery = pageQuery.extend({
  name: networkName.optional().describe('Only those with exactly this name.'),
});

export const newTraffic = z
  .strictObject({
    src: z.string(),
    dst: z.string(),
    protocol: z.enum(['tcp', 'udp']),
    port: z.int().min(1).max(65535),
    rateBps: rateBps.optional(),
    payload: payload.optional(),
  })
  .refine(({ src, dst }) => src !== dst, { path: ['dst'], error: 'choose two different hosts' })
  .refine(({ protocol, rateBps }) => protocol === 'tcp' || rateBps !== undefined, {
    path: ['rateBps'],
    error: 'UDP traffic needs a rate',
  });

/** Up to the year 9999. */
const instant = numeral(z.number().min(0).max(2.5e14))
  .optional()
  .describe('Milliseconds since the epoch.');

export const samplesQuery = z
  .strictObject({ since: instant, until: instant })
  .refine(({ since = 0, until = Infinity }) => since <= until, 'since must not be after until');

export const allocationsQuery = z.strictObject({ since: instant });
