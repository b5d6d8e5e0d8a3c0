import { z } from 'zod';
import { MAX_PREDICATE_LENGTH, type TraceRequest } from './trace';

export const traceQuery = z
  .strictObject({
    statement: z.string().optional(),
    from: z.string().optional(),
    to: z.string().optional(),
    packet: z
      .string()
      .max(MAX_PREDICATE_LENGTH, `a predicate has at most ${MAX_PREDICATE_LENGTH} characters`)
      .optional(),
  })
  .transform(({ statement, from, to, packet }, context): TraceRequest => {
    if (statement !== undefined && packet === undefined && !from === !to)
      return { statement, from, to };
    if (statement === undefined && from && to) return { from, to, packet };
    context.addIssue('Give from and to, with a packet or a statement; or a statement alone.');
    return z.NEVER;
  });
