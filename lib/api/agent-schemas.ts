import { z } from 'zod';
import { MAX_NODES } from '@/lib/topology/model';
import { uuid } from './schemas';

const DEFAULT_TOKEN_SECONDS = 3600;
const MAX_TOKEN_SECONDS = 7 * 24 * 3600;

export const newAgent = z.strictObject({
  nodes: z.array(z.string()).min(1, 'name at least one node').max(MAX_NODES),
  expiresInSeconds: z.int().min(1).max(MAX_TOKEN_SECONDS).default(DEFAULT_TOKEN_SECONDS),
});

export const preflightQuery = z.strictObject({
  compilationId: uuid.optional().describe('Without it, only the newest topology is compared.'),
});
