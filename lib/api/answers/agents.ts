import { z } from 'zod';
import type { NodeReport } from '@/lib/agent/report';
import type { Agent, NewAgent, Preflight } from '../agents';
import { diagnostic, id, shapeOf, text, texts, time, unstable } from './common';

export const agent = shapeOf<Agent>('Agent')(
  z.object({
    id,
    state: z.enum(['waiting', 'expired', 'online', 'offline', 'revoked']),
    nodes: texts,
    createdAt: time,
    expiresAt: time.describe('Of its token.'),
    lastSeenAt: time.nullable(),
    report: z.array(unstable<NodeReport>('What the agent last said of a node.')).nullable(),
  }),
);

export const madeAgent = shapeOf<NewAgent>('NewAgent')(z.object({ agent, token: text }));

export const findings = shapeOf<Preflight>('Preflight')(
  z.object({ diagnostics: z.array(diagnostic.extend({ node: text })) }),
);
