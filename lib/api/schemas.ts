import { z } from 'zod';
import { MAX_RATE_BPS } from '@/lib/common/rates';
import { DEFAULT_GAP, DEFAULT_TIME_LIMIT_SECONDS, OBJECTIVES } from '@/lib/compiler/options';
import { MAX_NAME_LENGTH, MAX_PAYLOAD_BYTES } from './types';

const MAX_TIME_LIMIT_SECONDS = 3600;

export const nameOf = (what: string): z.ZodString =>
  z
    .string()
    .trim()
    .min(1, `give ${what} a name`)
    .max(MAX_NAME_LENGTH, `a name has at most ${MAX_NAME_LENGTH} characters`)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'a name cannot hold control characters or broken Unicode');
const name = nameOf('the network');
const revision = z.int32().min(1);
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
const topology = z.looseObject({});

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
    name: name.optional(),
    topology: topology.optional(),
    policy: z.string().optional(),
    exampleId: z.string().optional(),
  })
  .transform(({ name, topology, policy, exampleId }, context) => {
    if (exampleId === undefined && name && topology) return { name, topology, policy };
    if (exampleId !== undefined && (name ?? topology ?? policy) === undefined) return { exampleId };
    context.addIssue('Send either a name and a topology, or an exampleId alone.');
    return z.NEVER;
  });

export const networkEdit = z
  .strictObject({ name: name.optional(), autoRepair: z.boolean().optional() })
  .refine((edit) => Object.keys(edit).length > 0, 'Give a name, autoRepair or both.');
export const deletionQuery = z.object({ abandon: z.stringbool().default(false) });
export const policyEdit = z.strictObject({
  text: z.string(),
  baseRevision: revision,
  compile: z.boolean().default(false),
});
export const topologyEdit = z.strictObject({ topology, baseRevision: revision });
export const revisionQuery = z.object({ revision: z.coerce.number().pipe(revision).optional() });

export const newCompilation = z.strictObject({
  objective: z.enum(OBJECTIVES).optional(),
  timeLimitSeconds: z
    .number()
    .positive()
    .max(MAX_TIME_LIMIT_SECONDS)
    .default(DEFAULT_TIME_LIMIT_SECONDS),
  gap: z.number().min(0).max(1, 'give a fraction from 0 to 1, such as 0.01').default(DEFAULT_GAP),
  reoptimize: z.boolean().default(false),
});

export const statementQuery = z
  .object({ name: z.string(), src: z.string().optional(), dst: z.string().optional() })
  .refine(({ src, dst }) => !src === !dst, 'Give both src and dst, or neither.');

export const newDeployment = z.strictObject({
  compilationId: z.uuid(),
  target: z.enum(['simulator', 'lab', 'live']),
});
export const linkState = z.strictObject({ up: z.boolean() });
export const pageQuery = z.object({ before: z.coerce.number().pipe(z.int32().min(1)).optional() });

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
const instant = z.coerce.number().min(0).max(2.5e14).optional();

export const samplesQuery = z
  .object({ since: instant, until: instant })
  .refine(({ since = 0, until = Infinity }) => since <= until, 'since must not be after until');

export const allocationsQuery = z.object({ since: instant });
