import { z } from 'zod';
import { CHANGE_KINDS, type ClassState } from '@/lib/pipeline/preview/report';
import type { PreviewAnswer, WhatIf } from '../planning';
import { bps, count, id, linkIndexes, shapeOf, text, texts } from './common';
import { affectedClasses, pair, route } from './compilations';
import { nodeChanges } from './deployments';

export const studyState = z.enum(['queued', 'running', 'done', 'failed']);

const changeKind = z.enum(CHANGE_KINDS).meta({ id: 'ChangeKind' });
const counts = z.partialRecord(z.enum(CHANGE_KINDS), count);

const classState = shapeOf<ClassState>('ClassState')(
  route.pick({ path: true, functions: true }).extend({
    minBps: bps,
    cap: z.object({ maxBps: bps, per: z.enum(['pair', 'sender']) }).nullable(),
  }),
);

const statementChanges = z.object({
  name: text,
  status: z.enum(['added', 'removed', 'changed']),
  count,
  counts,
  classes: z.array(
    z.object({
      ...pair,
      kinds: z.array(changeKind),
      before: classState.nullable(),
      after: classState.nullable(),
    }),
  ),
});

export const preview = shapeOf<PreviewAnswer>('Preview')(
  z.object({
    baseDeploymentId: id.nullable().describe('What is live, on any target. Deploy with it.'),
    deploymentId: id.nullable().describe('What it is compared with: what is live on this target.'),
    counts,
    statements: z.array(statementChanges),
    omittedStatements: count,
    devices: z.array(z.object({ node: text, changes: nodeChanges })),
    interrupted: texts,
    overLimit: z.array(
      z.object({ node: text, kind: z.enum(['rules', 'queues']), needs: count, limit: count }),
    ),
    downLinks: linkIndexes,
    rebuilds: z.boolean(),
  }),
);

const affected = z.object({ count, statements: z.array(affectedClasses) });

const linkFailure = z.object({
  link: count,
  a: text,
  b: text,
  isolatesHost: z.boolean(),
  cutOff: affected,
  unguaranteed: affected,
  proven: z.boolean(),
  moved: z.object({ guaranteed: count, bestEffort: count }),
});

export const whatIf = shapeOf<WhatIf>('WhatIf')(
  z.object({
    state: studyState,
    timeLimitSeconds: z.number(),
    report: z.object({ failures: z.array(linkFailure), unexamined: linkIndexes }).nullable(),
    error: text.nullable(),
  }),
);
