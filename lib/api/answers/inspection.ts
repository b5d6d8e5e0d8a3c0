import { z } from 'zod';
import type { HopReport } from '@/lib/deploy/trace/report';
import type { Outcome } from '@/lib/pipeline/outcome';
import type { ClassUses, Usage } from '@/lib/pipeline/usage';
import type { ProductGraphView, StatementView } from '@/lib/pipeline/views';
import type { Comparison, ConfigFile } from '../inspection';
import type { TraceAnswer } from '../trace';
import { bps, count, id, linkIndexes, objective, revisions, shapeOf } from './common';
import { target, text, unstable } from './common';
import { route } from './compilations';
import { studyState } from './planning';

const crossedLinks = z.array(z.object({ link: count, ab: z.boolean(), ba: z.boolean() }));
const ratedRoute = route.extend({ minBps: bps });

export const statementView = shapeOf<StatementView>('StatementView')(
  z.object({
    name: text,
    classes: count,
    routes: z.array(ratedRoute).describe('At most 200.'),
    links: crossedLinks,
    selected: z
      .object({
        route: ratedRoute,
        sinkTree: crossedLinks,
        productGraph: unstable<ProductGraphView>('The part of the product graph around the route.'),
      })
      .optional(),
  }),
);

export const usage = shapeOf<Usage>('Usage')(
  z.partialRecord(
    z.enum(['ab', 'ba', 'out', 'in']),
    z.array(z.object({ name: text, classes: count, reservedBps: bps, links: crossedLinks })),
  ),
);

export const classUses = shapeOf<ClassUses>('ClassUses')(
  z.object({ total: count, classes: z.array(route.extend({ reservedBps: bps })) }),
);

export const configFile = shapeOf<ConfigFile>('ConfigFile')(
  z.object({ name: text, extension: text, function: text.optional(), lines: count, bytes: count }),
);

const alternative = z.object({
  objective,
  state: studyState,
  isOwn: z.boolean(),
  outcome: unstable<Outcome>('What the plan costs, by the measure of each objective.').nullable(),
  error: text.nullable(),
});

export const comparison = shapeOf<Comparison>('Comparison')(
  z.object({ alternatives: z.array(alternative) }),
);

const packet = z.record(text, z.union([z.number(), text]));

const traceReport = route.pick({ path: true, functions: true }).extend({
  delivered: z.boolean(),
  statement: text.nullable(),
  reason: text.nullable(),
  packet,
  received: packet.nullable(),
  hops: z.array(unstable<HopReport>('One pass through a node, with the rules that it met.')),
});

export const traceAnswer = shapeOf<TraceAnswer>('Trace')(
  z.object({
    ...revisions,
    deployment: z.object({ id, target, downLinks: linkIndexes }).nullable(),
    query: z.object({ from: text, to: text, packet: text.optional() }).nullable(),
    trace: traceReport.nullable(),
  }),
);
