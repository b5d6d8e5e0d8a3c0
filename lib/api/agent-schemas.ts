import { z } from 'zod';
import { MAX_NODES } from '@/lib/topology/model';
import { boundedList, uuid } from './schemas';

const DEFAULT_TOKEN_SECONDS = 3600;
const MAX_TOKEN_SECONDS = 7 * 24 * 3600;

export const newAgent = z.strictObject({
  nodes: boundedList(z.string(), MAX_NODES, 'nodes').refine(
    ({ length }) => length > 0,
    'name at least one node',
  ),
  expiresInSeconds: z.int().min(1).max(MAX_TOKEN_SECONDS).default(DEFAULT_TOKEN_SECONDS),
});

export const preflightQuery = z.strictObject({
  compilationId: uuid.optional().describe('Without it, only the newest topology is compared.'),
});
