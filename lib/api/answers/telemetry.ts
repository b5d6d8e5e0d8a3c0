import { z } from 'zod';
import { LISTS } from '@/lib/deploy/telemetry/lists';
import type { AllocationHistory } from '../allocations';
import type { DelegationHistory } from '../delegations';
import type { Alert, History, Mark, Sample } from '../telemetry';
import { bps, count, id, instant, shapeOf, text, time } from './common';
import { scheme } from './delegations';

/** Null where it is not known. */
const measured = z.number().nullable();
const sending = { minBps: bps, sentBps: measured, dropBps: measured, backlogBytes: measured };

const statementRates = z.object({
  name: text,
  sentBps: measured,
  deliveredBps: measured,
  policyDropBps: measured,
  queueDropBps: measured,
});

const classRates = z.object({
  statement: text,
  src: text,
  dst: text.nullable(),
  maxBps: bps.nullable(),
  offeredBps: measured,
  ...sending,
});

const ownSample = z.object({
  at: instant,
  seconds: z.number().describe('The rates are means over this long. Null is not known.'),
  simulated: z.boolean(),
  statements: z.array(statementRates),
  classes: z.array(classRates),
  partial: z.array(z.enum(LISTS)).describe('What these lists leave out is not known to be idle.'),
  limits: z
    .array(
      z.object({ name: text, minBps: bps, maxBps: bps.nullable(), allowedBps: bps.nullable() }),
    )
    .optional(),
});

const sample = shapeOf<Sample>('Sample')(
  ownSample.extend({
    deploymentId: id,
    topologyRevision: count,
    queues: z.array(
      z.object({ link: count, from: z.enum(['a', 'b']), statement: text.nullable(), ...sending }),
    ),
    links: z.array(
      z.object({ abBps: measured, baBps: measured, abDropBps: measured, baDropBps: measured }),
    ),
    functions: z.array(
      z.object({ node: text, name: text, seenPackets: z.number(), droppedPackets: z.number() }),
    ),
  }),
);

export const history = shapeOf<History>('History')(
  z.object({ stepSeconds: count, samples: z.array(sample) }),
);

export const delegationHistory = shapeOf<DelegationHistory>('DelegationHistory')(
  z.object({ stepSeconds: count, samples: z.array(ownSample) }),
);

export const mark = shapeOf<Mark>('Mark')(
  z.object({
    at: instant,
    kind: z.enum([
      'deploy',
      'replan',
      'failed-deploy',
      'withdrawal',
      'link-down',
      'link-up',
      'tenants',
    ]),
    text,
  }),
);

export const alert = shapeOf<Alert>('Alert')(
  z.object({
    id: count,
    statement: text,
    cause: z.enum(['loss', 'congestion']),
    promisedBps: bps,
    deliveredBps: bps,
    simulated: z.boolean(),
    raisedAt: time,
    clearedAt: time.nullable(),
  }),
);

const figures = z.object({ allocatedBps: bps.nullable(), usedBps: measured, demandBps: measured });

const member = z.union([
  figures.extend({ kind: z.literal('sender'), statement: text, src: text, declared: z.boolean() }),
  figures.extend({ kind: z.literal('delegation'), delegationId: id, name: text }),
]);

const nodeAllocation = figures.extend({
  delegationId: id.nullable(),
  scheme,
  shareBps: bps.nullable(),
  members: z.array(member),
  unlisted: count,
});

export const allocationHistory = shapeOf<AllocationHistory>('AllocationHistory')(
  z.object({
    samples: z.array(
      z.object({ at: instant, simulated: z.boolean(), nodes: z.array(nodeAllocation) }),
    ),
  }),
);
