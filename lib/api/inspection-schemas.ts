import { z } from 'zod';
import { OBJECTIVES } from '@/lib/compiler/options';
import type { Part } from '@/lib/pipeline/usage';
import { statementQuery } from './schemas';

const MAX_CLASSES_PER_PAGE = 1000;

const count = z
  .string()
  .regex(/^\d{1,9}$/, 'give a whole number')
  .transform(Number);

export const partQuery = z
  .object({ link: count.optional(), node: z.string().optional() })
  .transform(({ link, node }, context): Part => {
    if (node === undefined && link !== undefined) return { link };
    if (node !== undefined && link === undefined) return { node };
    context.addIssue('Give either a link, by its index, or a node, by its name.');
    return z.NEVER;
  });

export const classUsesQuery = z.object({
  statement: z.string(),
  direction: z.enum(['ab', 'ba', 'out', 'in']),
  offset: count.default(0),
  limit: count.pipe(z.number().min(1).max(MAX_CLASSES_PER_PAGE)).default(100),
});

export const configsQuery = z.object({ node: z.string() });
export const configFileQuery = configsQuery.extend({ name: z.string() });

export const alternativeQuery = statementQuery.and(z.object({ objective: z.enum(OBJECTIVES) }));
