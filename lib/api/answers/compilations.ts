import { z } from 'zod';
import type { Finding } from '@/lib/check/findings';
import type { CompileProgress } from '@/lib/compiler/options';
import type { AffectedClasses, CompileReport, RouteReport } from '@/lib/pipeline/report';
import type { Compilation } from '../types';
import { bps, count, diagnostics, id, linkIndexes, objective, revisions } from './common';
import { shapeOf, text, texts, time, unstable } from './common';

export const pair = { src: text, dst: text };

export const route = shapeOf<RouteReport>('Route')(
  z.object({
    ...pair,
    path: texts,
    links: linkIndexes,
    functions: z.array(z.object({ name: text, at: text })),
  }),
);

export const affectedClasses = shapeOf<AffectedClasses>('AffectedClasses')(
  z.object({ statement: text, count, pairs: z.array(z.object(pair)) }),
);

const statement = z.object({
  name: text,
  line: count,
  endLine: count,
  owner: id.optional().describe('The delegation that it is from.'),
  classes: count,
  minBps: bps,
  maxBps: bps.optional(),
  drops: z.boolean(),
});

const failure = z.object({
  down: linkIndexes,
  cutOff: z.array(affectedClasses),
  unguaranteed: z.array(affectedClasses),
  proven: z.boolean(),
});

const bottleneck = z.object({
  links: z.array(z.object({ link: count, from: text, to: text })),
  statements: z.array(z.object({ name: text, minBps: bps })),
  shortfallBps: bps,
  fittingFraction: z.number(),
});

export const report = shapeOf<CompileReport>('CompileReport')(
  z.object({
    status: z
      .enum(['optimal', 'feasible', 'infeasible', 'unknown', 'invalid'])
      .describe('The first two have a plan.'),
    objective: z.object({
      name: objective,
      value: z.number().nullable(),
      bound: z.number().nullable(),
    }),
    counts: z.object({ classes: count, guaranteed: count, rules: count, queues: count }),
    statements: z.array(statement),
    guaranteed: z.array(route.extend({ statement: text, minBps: bps })),
    reserved: z.array(z.object({ abBps: bps, baBps: bps })),
    unenforced: texts.describe('Any entry blocks deployment.'),
    check: z.object({
      status: z.enum(['passed', 'failed', 'skipped']),
      findings: z.array(unstable<Finding>('A fault that the checker found.')),
    }),
    moved: z.array(z.object({ statement: text, ...pair, from: texts, to: texts })).optional(),
    failure: failure.optional(),
    bottleneck: bottleneck.optional(),
    diagnostics,
    timingsMs: z.record(text, z.number()),
  }),
);

export const compilation = shapeOf<Compilation>('Compilation')(
  z.object({
    id,
    ...revisions,
    objective,
    gap: z.number(),
    keptFrom: id.nullable().describe('The deployed compilation whose paths it keeps.'),
    state: z
      .enum(['queued', 'running', 'done', 'cancelled', 'failed'])
      .describe('`done` has a report, which may be a refusal. `failed` has an error.'),
    progress: unstable<CompileProgress>('How far it has come.').nullable(),
    report: report.nullable(),
    error: text.nullable(),
    createdAt: time,
  }),
);
