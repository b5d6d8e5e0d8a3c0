import { z } from 'zod';
import { SCHEME_NAMES, type Stance } from '@/lib/delegation/types';
import type * as Api from '../delegations';
import { bps, count, diagnostics, id, revisions, shapeOf } from './common';
import { target, text, texts, time } from './common';
import { topology } from './topology';

export const scheme = z.enum(SCHEME_NAMES).meta({ id: 'Scheme' });

export const stance = shapeOf<Stance>('Stance')(
  z.object({
    scheme,
    lends: z.boolean(),
    borrows: z.boolean(),
    demands: z.array(z.object({ statement: text, src: text.optional(), bps })),
  }),
);

const rates = { capBps: bps.nullable(), guaranteeBps: bps };

export const delegationSummary = shapeOf<Api.DelegationSummary>('DelegationSummary')(
  z.object({
    id,
    parentId: id.nullable(),
    name: text,
    owner: z.object({ name: text, email: text }).nullable(),
    predicate: text,
    locations: texts,
    share: z.number(),
    state: z.enum(['projected', 'refined', 'fallen-back', 'void']),
    reason: text.nullable().describe('Why it is void or has fallen back.'),
    ...rates,
    stance,
    createdAt: time,
  }),
);

export const ownDelegation = shapeOf<Api.OwnDelegation>('OwnDelegation')(
  delegationSummary.extend({ network: z.object({ id, name: text }) }),
);

const ownStatement = z.object({
  name: text,
  line: count,
  endLine: count,
  rates: z.object({ minBps: bps, maxBps: bps.nullable() }).nullable(),
  drops: z.boolean(),
});

const subtree = {
  statements: z.array(ownStatement),
  delegations: z.array(delegationSummary).describe('Parents come before their children.'),
  live: z.object({
    target: target.nullable(),
    state: z.enum(['off', 'updating', 'live', 'failed']),
  }),
};

export const delegationTree = shapeOf<Api.DelegationTree>('DelegationTree')(
  z.object({ basis: z.object(revisions).nullable(), stance, ...subtree, problem: text.nullable() }),
);

export const delegationView = shapeOf<Api.DelegationView>('DelegationView')(
  ownDelegation.extend({
    projection: text.nullable(),
    refinement: z.object({ revision: count, text: text.nullable() }),
    diagnostics,
    ...subtree,
    notices: z.array(z.object({ id: count, at: time, text })),
    topology,
    may: z.object({ refine: z.boolean(), lend: z.boolean(), regrant: z.boolean() }),
  }),
);

export const grantTrial = shapeOf<Api.GrantTrial>('GrantTrial')(
  z.union([z.object({ projection: text, ...rates }), z.object({ refusal: text })]),
);

export const acceptance = shapeOf<Api.Acceptance>('Acceptance')(
  z.object({ revision: count, change: z.enum(['none', 'rates', 'paths']), diagnostics }),
);
