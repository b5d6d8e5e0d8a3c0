import { z } from 'zod';
import type { Part } from '@/lib/pipeline/usage';
import { objective } from './answers/common';
import { numeral, statementQuery } from './schemas';

const MAX_CLASSES_PER_PAGE = 1000;

const count = numeral(z.int32().min(0));
const part = { link: count.optional(), node: z.string().optional() };

function partOf({ link, node }: { link?: number; node?: string }, context: z.RefinementCtx): Part {
  if (node === undefined && link !== undefined) return { link };
  if (node !== undefined && link === undefined) return { node };
  context.addIssue('Give either a link, by its index, or a node, by its name.');
  return z.NEVER;
}

export const partQuery = z.strictObject(part).transform(partOf);

export const classUsesQuery = z
  .strictObject({
    ...part,
    statement: z.string(),
    direction: z.enum(['ab', 'ba', 'out', 'in']),
    offset: count.prefault(0),
    limit: numeral(z.int().min(1).max(MAX_CLASSES_PER_PAGE)).prefault(100),
  })
  .transform(({ link, node, ...rest }, context) => ({
    part: partOf({ link, node }, context),
    ...rest,
  }));

export const configsQuery = z.strictObject({ node: z.string() });
export const configFileQuery = configsQuery.extend({ name: z.string() });

export const alternativeQuery = statementQuery.safeExtend({ objective });
